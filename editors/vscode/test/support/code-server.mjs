// A real VS Code with the packaged extension installed, on a scratch copy of test/files.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

const QUIET = {
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.startupEditor": "none",
  "extensions.autoCheckUpdates": false,
  "workbench.enableExperiments": false,
  "chat.disableAIFeatures": true,
  "security.workspace.trust.startupPrompt": "never",
  "security.workspace.trust.banner": "never",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "window.autoDetectColorScheme": true,
  "editor.minimap.enabled": false,
  "editor.quickSuggestions": { other: "off" },
  "files.autoSave": "off",
};

export class CodeServer {
  root = mkdtempSync(join(tmpdir(), "causeway-vscode-"));
  folder = join(this.root, "project");

  write(path, text, options) {
    const file = join(this.root, path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, options);
    return file;
  }

  setMachineSettings(settings) {
    this.write("user/Machine/settings.json", JSON.stringify(settings));
  }

  /** Returns the address of the workbench. */
  async start({ trusted }) {
    const entry = process.env.CAUSEWAY_CODE_SERVER;
    if (!entry) throw new Error("CAUSEWAY_CODE_SERVER must name code-server's entry.js. Run .ci/vscode, which sets it.");
    cpSync("test/files", this.folder, { recursive: true });
    this.write("user/User/settings.json", JSON.stringify(QUIET));
    this.setMachineSettings({});

    const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: this.root, XDG_CONFIG_HOME: this.root };
    // In a terminal of VS Code, this would send the commands to that editor.
    delete env.VSCODE_IPC_HOOK_CLI;
    const base = [entry, "--user-data-dir", join(this.root, "user"), "--extensions-dir", join(this.root, "extensions")];
    execFileSync(process.execPath, [...base, "--install-extension", "causeway.vsix"], { env });

    const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check"];
    flags.push("--disable-proxy", ...(trusted ? ["--disable-workspace-trust"] : []));
    this.process = spawn(process.execPath, [...base, ...flags], { env, detached: true, stdio: "pipe" });
    return new Promise((resolve, reject) => {
      let log = "";
      const read = (chunk) => {
        log += chunk;
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(log)?.[1];
        if (address) resolve(`${address}/?folder=${encodeURIComponent(this.folder)}`);
      };
      this.process.stdout.on("data", read);
      this.process.stderr.on("data", read);
      this.process.on("exit", () => reject(new Error(`code-server stopped:\n${log}`)));
    });
  }

  async stop() {
    if (this.process?.exitCode === null) {
      // Its own process group holds the extension host and the language server too.
      process.kill(-this.process.pid, "SIGKILL");
      await once(this.process, "exit");
    }
    rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
