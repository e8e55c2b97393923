// The verdict of the active file.

import * as vscode from "vscode";

import { isChecked } from "./languages";
import type { Status, Verdict } from "./protocol";
import type { Server } from "./server";

interface Look {
  text: string;
  tooltip: string;
  background?: "error" | "warning";
}

const VERDICTS: Record<Verdict, Look> = {
  acyclic: { text: "$(check) acyclic", tooltip: "There is no instantaneous cycle." },
  constructive: { text: "$(verified) constructive", tooltip: "Every cycle is proved to settle in all reachable states." },
  "non-constructive": {
    text: "$(error) non-constructive",
    tooltip: "There is a run in which a loop does not settle. Click to see it.",
    background: "error",
  },
  unknown: { text: "$(question) unknown", tooltip: "Not decided. The Problems panel says why.", background: "warning" },
  invalid: { text: "$(circle-slash) invalid", tooltip: "Causality is checked once the errors are corrected." },
};
const CHECKING: Look = { text: "$(ellipsis) checking", tooltip: "The file is being checked." };
const PROVING: Look = { text: "$(sync~spin) proving", tooltip: "A proof is running. An edit stops it." };
const NO_UNIT: Look = { text: "$(dash) no verdict", tooltip: "The file has no module or model that is checked alone." };
const STOPPED: Look = {
  text: "$(debug-disconnect) Causeway stopped",
  tooltip: "Files are not being checked. Click to restart the server.",
  background: "error",
};

function lookOf(status: Status | undefined): Look {
  if (!status) return CHECKING;
  if (status.busy) return PROVING;
  return status.verdict ? VERDICTS[status.verdict] : NO_UNIT;
}

export function createStatusBar(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("verdict", vscode.StatusBarAlignment.Left);
  item.name = "Causeway Verdict";
  let pending: NodeJS.Timeout | undefined;

  const update = (): void => {
    clearTimeout(pending);
    pending = undefined;
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !isChecked(document)) {
      item.hide();
      return;
    }
    const look = server.hasFailed ? STOPPED : lookOf(server.status(document));
    item.text = look.text;
    item.tooltip = `Causeway: ${look.tooltip}`;
    item.backgroundColor = look.background && new vscode.ThemeColor(`statusBarItem.${look.background}Background`);
    item.command = server.hasFailed ? "causeway.restart" : "causeway.showCausality";
    item.show();
  };

  update();
  return vscode.Disposable.from(
    item,
    { dispose: () => clearTimeout(pending) },
    server.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language reopens the document.
    vscode.workspace.onDidOpenTextDocument(update),
    // Most verdicts arrive within this time, and then the item does not flicker at each key.
    vscode.workspace.onDidChangeTextDocument(() => (pending ??= setTimeout(update, 400))),
  );
}
