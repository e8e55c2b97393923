// The loop as a graph, which the server has laid out.

import type { Picture } from "../src/protocol";

/** The page shows the title as a heading instead, which can wrap. */
const TITLE = ".loop > text:first-child";
const PADDING = 8;

export function nodeAt(target: EventTarget | null): number | undefined {
  const node = target instanceof Element ? target.closest<SVGElement>(".node") : null;
  return node ? Number(node.dataset.node) : undefined;
}

export function drawGraph(container: HTMLElement, picture: Picture): void {
  const focused = document.hasFocus() ? nodeAt(document.activeElement) : undefined;
  const svg = new DOMParser().parseFromString(picture.svg, "image/svg+xml").querySelector("svg");
  if (!svg) return;
  svg.querySelector(TITLE)?.remove();
  svg.querySelector(":scope > .background")?.remove();
  container.replaceChildren(svg);

  const bounds = svg.getBBox();
  const [width, height] = [bounds.width + 2 * PADDING, bounds.height + 2 * PADDING];
  svg.setAttribute("viewBox", `${bounds.x - PADDING} ${bounds.y - PADDING} ${width} ${height}`);
  svg.setAttribute("width", String(width));
  svg.setAttribute("height", String(height));
  // Any smaller and the names cannot be read, so a wide graph scrolls instead.
  svg.style.minWidth = `${width * 0.75}px`;

  for (const element of svg.querySelectorAll<SVGElement>(".node")) {
    const index = Number(element.dataset.node);
    const node = picture.nodes[index];
    element.setAttribute("role", "link");
    element.setAttribute("aria-label", [node?.name, node?.detail, node?.value].filter(Boolean).join(", "));
    if (index === focused) element.focus();
  }
}
