// What the server adds to LSP, and what the extension and its causality view tell each other.

import type { Location } from "vscode-languageclient";

export type Verdict = "acyclic" | "constructive" | "non-constructive" | "unknown" | "invalid";

/** The notification `causeway/status`. */
export interface Status {
  uri: string;
  version: number;
  verdict: Verdict | null;
  busy: boolean;
}

export interface Timeline {
  instant: number;
  unit: "instant" | "cycle";
  rows: { name: string; isInput: boolean; values: string[] }[];
}

/** The answer to `causeway/picture`. */
export interface Picture {
  title: string;
  svg: string;
  nodes: { name: string; detail: string; value: string | null; location: Location | null }[];
  timeline: Timeline | null;
}

export type ToView = { kind: "picture"; picture: Picture } | { kind: "notice"; text: string };

export type FromView =
  | { kind: "ready" }
  | { kind: "step"; instant: number }
  | { kind: "reveal"; node: number; keepFocus: boolean };
