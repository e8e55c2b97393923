// The panel beside the editor. It shows the loop nearest the cursor, and follows the cursor and edits.

import * as path from "node:path";

import * as vscode from "vscode";

import { isChecked } from "./languages";
import { page } from "./page";
import type { FromView, Picture, ToView } from "./protocol";
import type { Server } from "./server";

export class CausalityPanel {
  readonly panel: vscode.WebviewPanel;
  private editor: vscode.TextEditor | undefined;
  private position = new vscode.Position(0, 0);
  /** The instant that the user stepped to. Without one, the server shows the one that fails. */
  private instant: number | undefined;
  private picture: Picture | null = null;
  private request: vscode.CancellationTokenSource | undefined;
  /** Going to a node moves the cursor, perhaps into another file, and that must not change the loop. */
  private revealed: vscode.Location | undefined;

  constructor(
    private readonly server: Server,
    assets: vscode.Uri,
  ) {
    this.follow(vscode.window.activeTextEditor);
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, enableForms: false, localResourceRoots: [assets] };
    this.panel = vscode.window.createWebviewPanel("causeway.causality", "Causality", beside, options);
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((message: FromView) => this.receive(message)),
      server.onDidChange(() => this.refresh()),
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor) && this.refresh()),
      vscode.window.onDidChangeTextEditorSelection(() => this.follow(vscode.window.activeTextEditor) && this.refresh()),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (document === this.editor?.document && contentChanges.length > 0) this.instant = undefined;
      }),
      vscode.workspace.onDidCloseTextDocument((document) => document === this.editor?.document && this.refresh()),
    );
    this.panel.onDidDispose(() => {
      listeners.dispose();
      this.request?.cancel();
    });
    this.panel.webview.html = page(this.panel.webview, assets);
  }

  /** Returns whether another loop may be the nearest now. */
  private follow(editor: vscode.TextEditor | undefined): boolean {
    if (!editor || !isChecked(editor.document)) return false;
    const { document, selection } = editor;
    if (this.revealed?.uri.toString() === document.uri.toString()) {
      if (this.revealed.range.isEqual(selection)) return false;
    }
    const hasMoved = document !== this.editor?.document || selection.active.line !== this.position.line;
    this.revealed = undefined;
    this.editor = editor;
    this.position = selection.active;
    if (hasMoved) this.instant = undefined;
    return hasMoved;
  }

  private async receive(message: FromView): Promise<void> {
    if (message.kind === "reveal") {
      await this.reveal(message.node, message.keepFocus);
      return;
    }
    if (message.kind === "step") this.instant = message.instant;
    await this.refresh();
  }

  private async reveal(node: number, preserveFocus: boolean): Promise<void> {
    const location = this.picture?.nodes[node]?.location;
    if (!location) return;
    const { start, end } = location.range;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    const uri = vscode.Uri.parse(location.uri);
    const showing = vscode.window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri.toString());
    const viewColumn = (showing ?? this.editor)?.viewColumn ?? vscode.ViewColumn.One;
    this.revealed = new vscode.Location(uri, selection);
    await vscode.window.showTextDocument(uri, { viewColumn, selection, preserveFocus });
  }

  private async refresh(): Promise<void> {
    this.request?.cancel();
    if (!this.panel.visible) return;
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const message = await this.content(token).catch((error: unknown) =>
      notice(`The loop cannot be drawn: ${error instanceof Error ? error.message : String(error)}`),
    );
    if (token.isCancellationRequested) return;
    this.picture = message.kind === "picture" ? message.picture : null;
    await this.panel.webview.postMessage(message);
  }

  private async content(token: vscode.CancellationToken): Promise<ToView> {
    const document = this.editor?.document;
    if (!document || document.isClosed) return notice("Open a program or a netlist to see its loops.");
    if (this.server.hasFailed) return notice("The server has stopped. Run “Causeway: Restart Server”.");
    const picture = await this.server.picture(document.uri, this.position, this.instant, token);
    if (picture) return { kind: "picture", picture };
    const name = path.basename(document.fileName);
    const status = this.server.status(document);
    if (!status || status.busy) return notice(`Checking ${name}…`);
    if (status.verdict === "acyclic") return notice(`${name} has no instantaneous cycle.`);
    if (status.verdict === "invalid") return notice(`Correct the errors in ${name} to see its loops.`);
    return notice(`There is no loop to draw for ${name}.`);
  }
}

function notice(text: string): ToView {
  return { kind: "notice", text };
}
