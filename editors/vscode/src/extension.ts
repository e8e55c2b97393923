import * as vscode from "vscode";

import { CausalityPanel } from "./causality-panel";
import { LANGUAGES } from "./languages";
import { Server } from "./server";
import { createStatusBar } from "./status-bar";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = new Server(context);
  running = server;

  let panel: vscode.WebviewPanel | undefined;
  const showCausality = (): void => {
    if (panel) {
      panel.reveal();
      return;
    }
    panel = new CausalityPanel(server, vscode.Uri.joinPath(context.extensionUri, "dist")).panel;
    panel.onDidDispose(() => (panel = undefined));
  };

  context.subscriptions.push(
    server,
    createStatusBar(server),
    vscode.commands.registerCommand("causeway.showCausality", showCausality),
    vscode.commands.registerCommand("causeway.restart", () => server.restart()),
    vscode.commands.registerCommand("causeway.showLog", () => server.log.show()),
    vscode.workspace.onDidChangeConfiguration((change) => server.reconfigure(change)),
  );
  await Promise.all([server.restart(), vscode.commands.executeCommand("setContext", "causeway.languages", LANGUAGES)]);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
