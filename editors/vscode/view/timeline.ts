// The failing run as a table, with a column for each instant.

import type { Timeline } from "../src/protocol";

const VALUE_CLASSES: Record<string, string> = { "1": "one", "0": "zero", "⊥": "bottom" };
/** A longer run is shown through a window around the current instant. */
const MOST_COLUMNS = 200;

export function lengthOf(timeline: Timeline): number {
  return Math.max(timeline.instant, ...timeline.rows.map((row) => row.values.length));
}

export function instantAt(target: EventTarget | null): number | undefined {
  const cell = target instanceof Element ? target.closest<HTMLElement>("[data-instant]") : null;
  return cell ? Number(cell.dataset.instant) : undefined;
}

export function drawTimeline(table: HTMLElement, timeline: Timeline): void {
  const length = lengthOf(timeline);
  const first = Math.max(1, Math.min(timeline.instant - MOST_COLUMNS / 2, length - MOST_COLUMNS + 1));
  const instants = Array.from({ length: Math.min(length, MOST_COLUMNS) }, (_, index) => first + index);

  const row = (name: string, kind: "th" | "td", textAt: (instant: number) => string): HTMLElement => {
    const cells = instants.map((instant) => {
      const cell = create(kind, textAt(instant));
      cell.dataset.instant = String(instant);
      if (kind === "td") cell.className = VALUE_CLASSES[textAt(instant)] ?? "";
      cell.classList.toggle("current", instant === timeline.instant);
      return cell;
    });
    const heading = create("th", name);
    heading.setAttribute("scope", "row");
    heading.title = name;
    return create("tr", heading, ...cells);
  };

  const signals = timeline.rows.map(({ name, isInput, values }) => {
    const signal = row(name, "td", (instant) => values[instant - 1] ?? "");
    signal.classList.toggle("input", isInput);
    return signal;
  });
  table.replaceChildren(create("thead", row(timeline.unit, "th", String)), create("tbody", ...signals));

  const current = table.querySelector<HTMLElement>(".current");
  const scroller = table.parentElement;
  if (current && scroller) scroller.scrollLeft = current.offsetLeft - scroller.clientWidth / 2;
}

/** Strings become text nodes, so a name is never read as markup. */
function create(tag: string, ...children: (string | Node)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}
