// Finds the server's program, and makes sure that it runs.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";

import { type ExtensionContext, workspace } from "vscode";
import type { Executable } from "vscode-languageclient/node";

export const PATH_SETTING = "causeway.serverPath";

/** Fails with a message that tells the user what to do. */
export async function findProgram(context: ExtensionContext): Promise<Executable> {
  // The setting has machine scope, so no workspace can supply it.
  const setting = workspace.getConfiguration().get(PATH_SETTING);
  const chosen = typeof setting === "string" ? setting.trim() : "";
  const bundled = context.asAbsolutePath(path.join("dist", process.platform === "win32" ? "causeway.exe" : "causeway"));
  const command = chosen || bundled;
  const advice = chosen
    ? `Correct the setting ${PATH_SETTING}, or clear it to use the server that comes with the extension.`
    : `Install the extension built for this platform, or set ${PATH_SETTING} to a causeway program.`;
  if (!path.isAbsolute(command) && path.basename(command) !== command) {
    throw new Error(`Causeway cannot run "${command}": the path must be absolute. ${advice}`);
  }

  // Away from the workspace, where a bare name could find a program that came with the files.
  const options = { cwd: context.extensionPath };
  const { stdout } = await promisify(execFile)(command, ["--version"], { ...options, timeout: 60_000 }).catch(
    (error: unknown) => {
      throw new Error(`Causeway cannot run "${command}": ${reason(error)}. ${advice}`);
    },
  );
  if (!stdout.startsWith("causeway ")) {
    throw new Error(`"${command}" is not the Causeway server. ${advice}`);
  }
  return { command, args: ["lsp"], options };
}

function reason(error: unknown): string {
  switch (error instanceof Error && "code" in error ? error.code : undefined) {
    case "ENOENT":
      return "there is no such program";
    case "EACCES":
      return "it is not executable";
    default:
      return "it fails when asked for its version";
  }
}
