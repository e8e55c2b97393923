// The script of the causality view: draws what the extension sends, and reports clicks and keys.

import type { FromView, Timeline, ToView } from "../src/protocol";
import { drawGraph, nodeAt } from "./graph";
import { drawTimeline, instantAt, lengthOf } from "./timeline";

const extension = acquireVsCodeApi();
let timeline: Timeline | null = null;
/** Runs ahead of the picture, so that quick key presses all count. */
let wanted = 1;
let shown = "";

function send(message: FromView): void {
  extension.postMessage(message);
}

function part(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

function show(message: ToView): void {
  // Drawing the same again would lose a click that is under way.
  const content = JSON.stringify(message);
  if (content === shown) return;
  shown = content;

  part("title").textContent = message.kind === "picture" ? message.picture.title : message.text;
  part("loop").hidden = message.kind === "notice";
  timeline = message.kind === "picture" ? message.picture.timeline : null;
  part("run").hidden = !timeline;
  if (message.kind === "picture") drawGraph(part("graph"), message.picture);
  if (!timeline) return;

  const length = lengthOf(timeline);
  wanted = timeline.instant;
  part("position").textContent = `${timeline.unit} ${wanted} of ${length}${wanted === length ? ", which fails" : ""}`;
  part("statuses").hidden = timeline.unit === "cycle";
  // A disabled button would drop the keyboard's focus.
  part("previous").ariaDisabled = String(wanted === 1);
  part("next").ariaDisabled = String(wanted === length);
  drawTimeline(part("timeline"), timeline);
}

function stepTo(instant: number | undefined): void {
  if (!timeline || instant === undefined) return;
  wanted = Math.min(Math.max(instant, 1), lengthOf(timeline));
  send({ kind: "step", instant: wanted });
}

function onKey(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const steps: Record<string, number> = { ArrowLeft: wanted - 1, ArrowRight: wanted + 1, Home: 1, End: Infinity };
  const node = nodeAt(event.target);
  if (node !== undefined && (event.key === "Enter" || event.key === " ")) {
    send({ kind: "reveal", node, keepFocus: event.key === " " });
  } else if (timeline && event.key in steps) {
    stepTo(steps[event.key]);
  } else {
    return;
  }
  event.preventDefault();
}

part("graph").addEventListener("click", (event) => {
  const node = nodeAt(event.target);
  if (node !== undefined) send({ kind: "reveal", node, keepFocus: false });
});
part("timeline").addEventListener("click", (event) => stepTo(instantAt(event.target)));
part("previous").addEventListener("click", () => stepTo(wanted - 1));
part("next").addEventListener("click", () => stepTo(wanted + 1));
document.addEventListener("keydown", onKey);
window.addEventListener("message", (event: MessageEvent<ToView>) => show(event.data));
send({ kind: "ready" });
