// Builds causeway.vsix for this platform. CAUSEWAY_SERVER may name a server that is already built.

import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync } from "node:fs";

import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

function buildServer() {
  const command = ["build", "--release", "--locked", "--bin", "causeway", "--message-format=json-render-diagnostics"];
  const options = { cwd: "../..", encoding: "utf8", maxBuffer: Infinity, stdio: ["ignore", "pipe", "inherit"] };
  const messages = execFileSync("cargo", command, options).trim().split("\n");
  return messages.map((line) => JSON.parse(line)).findLast((message) => message.executable).executable;
}

const server = process.env.CAUSEWAY_SERVER ?? buildServer();
rmSync("dist", { recursive: true, force: true });

const bundling = { bundle: true, outdir: "dist", target: "es2022" };
await build({ ...bundling, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });
await build({ ...bundling, entryPoints: ["view/view.ts", "view/view.css"] });
copyFileSync(server, process.platform === "win32" ? "dist/causeway.exe" : "dist/causeway");
copyFileSync("../../LICENSE", "dist/LICENSE");

await createVSIX({
  packagePath: "causeway.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
