// The fixed frame of the causality view. Nothing from a user's file is written into it.

import { randomUUID } from "node:crypto";

import { Uri, type Webview } from "vscode";

export function page(webview: Webview, assets: Uri): string {
  const nonce = randomUUID();
  const address = (name: string): string => webview.asWebviewUri(Uri.joinPath(assets, name)).toString();
  const policy = `default-src 'none'; base-uri 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <title>Causality</title>
  <link rel="stylesheet" href="${address("view.css")}">
</head>
<body>
  <h1 id="title" aria-live="polite"></h1>
  <main id="loop" hidden>
    <div id="graph"></div>
    <section id="run" aria-label="The shortest run that fails">
      <div id="stepper">
        <button id="previous" aria-label="Previous">‹</button>
        <button id="next" aria-label="Next">›</button>
        <span id="position" aria-live="polite"></span>
      </div>
      <div id="scroller"><table id="timeline"></table></div>
      <p>
        <span id="statuses"><b class="one">1</b> present &ensp; <b class="zero">0</b> absent &ensp;</span>
        <b class="bottom">⊥</b> never settles &ensp; <kbd>←</kbd> <kbd>→</kbd> step
      </p>
    </section>
  </main>
  <script nonce="${nonce}" src="${address("view.js")}"></script>
</body>
</html>`;
}
