import type { TextDocument } from "vscode";

import { activationEvents } from "../package.json";

const PREFIX = "onLanguage:";

/** The server is given the languages that activate the extension, so the manifest holds the only list. */
export const LANGUAGES = activationEvents
  .filter((event) => event.startsWith(PREFIX))
  .map((event) => event.slice(PREFIX.length));

/** Old revisions in a diff have other schemes, and would clash with the modules of the working copy. */
const SCHEMES = ["file", "untitled"];

/** Unsaved text in these must reach the files that include them, whatever language the editor takes them for. */
const HEADERS = ["**/*.[vV][hH]", "**/*.[sS][vV][hH]"].map((pattern) => ({ pattern, scheme: "file" }));

export const SELECTOR = [
  ...LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme }))),
  ...HEADERS,
];

export function isChecked(document: TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && SCHEMES.includes(document.uri.scheme);
}
