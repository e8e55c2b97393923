// The life of the language server, and what it has said of each open file.

import * as vscode from "vscode";
import { CloseAction, ErrorAction, type InitializeParams, LanguageClient } from "vscode-languageclient/node";

import { SELECTOR } from "./languages";
import { findProgram, PATH_SETTING } from "./program";
import type { Picture, Status } from "./protocol";

class Client extends LanguageClient {
  protected override fillInitializeParams(parameters: InitializeParams): void {
    super.fillInitializeParams(parameters);
    parameters.capabilities.experimental = { causewayStatus: true };
  }

  /** Failures go only to the log: `Server` shows one message, with advice, in place of the library's several. */
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

export class Server implements vscode.Disposable {
  readonly log = vscode.window.createOutputChannel("Causeway");
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when a status arrives, and when the server starts or fails. */
  readonly onDidChange = this.changes.event;
  hasFailed = false;

  private readonly statuses = new Map<string, Status>();
  private readonly closing = vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString()));
  private client: Client | undefined;
  private lastRestart = Promise.resolve();

  constructor(private readonly context: vscode.ExtensionContext) {}

  /** Restarts take turns, so that there is never a second server. */
  restart(): Promise<void> {
    this.lastRestart = this.lastRestart
      .then(() => this.stop())
      .then(() => this.start())
      .catch((error: unknown) => this.fail(error instanceof Error ? error.message : String(error)));
    return this.lastRestart;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch((error: unknown) => this.log.appendLine(`Stopping the server: ${String(error)}`));
  }

  /** The server answers the notification by asking for the settings. */
  async reconfigure(change: vscode.ConfigurationChangeEvent): Promise<void> {
    if (change.affectsConfiguration(PATH_SETTING)) {
      await this.restart();
    } else if (change.affectsConfiguration("causeway")) {
      await this.client?.sendNotification("workspace/didChangeConfiguration", { settings: null });
    }
  }

  /** A verdict on an older text says nothing of this one, but the server stays busy until it gives the next. */
  status(document: vscode.TextDocument): Status | undefined {
    const status = this.statuses.get(document.uri.toString());
    return status?.busy || status?.version === document.version ? status : undefined;
  }

  async picture(
    uri: vscode.Uri,
    { line, character }: vscode.Position,
    instant: number | undefined,
    token: vscode.CancellationToken,
  ): Promise<Picture | null> {
    const parameters = { textDocument: { uri: uri.toString() }, position: { line, character }, instant };
    return this.client ? this.client.sendRequest<Picture | null>("causeway/picture", parameters, token) : null;
  }

  dispose(): void {
    vscode.Disposable.from(this.closing, this.changes, this.log).dispose();
  }

  private async start(): Promise<void> {
    this.reset(false);
    const client: Client = new Client("causeway", "Causeway", await findProgram(this.context), {
      documentSelector: SELECTOR,
      outputChannel: this.log,
      initializationOptions: () => vscode.workspace.getConfiguration().get("causeway"),
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          if (this.client === client) {
            this.fail("The Causeway server stopped unexpectedly, and files are not checked until you restart it.");
          }
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    client.onNotification("causeway/status", (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.changes.fire();
    });
    this.client = client;
    await client.start().catch((error: unknown) => {
      throw new Error(`The Causeway server did not start (${String(error)}). The log may tell why.`);
    });
  }

  private reset(hasFailed: boolean): void {
    this.hasFailed = hasFailed;
    this.statuses.clear();
    this.changes.fire();
  }

  private fail(message: string): void {
    this.log.appendLine(message);
    if (this.hasFailed) return;
    this.client?.diagnostics?.clear();
    this.client = undefined;
    this.reset(true);
    const choices = [
      { title: "Restart", run: () => this.restart() },
      { title: "Show Log", run: () => this.log.show() },
      { title: "Settings", run: () => vscode.commands.executeCommand("workbench.action.openSettings", PATH_SETTING) },
    ];
    void vscode.window.showErrorMessage(message, ...choices).then<unknown>((choice) => choice?.run());
  }
}
