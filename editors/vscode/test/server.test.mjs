// These run in Restricted Mode, in a workspace whose settings name a program of its own.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { after, afterEach, before, test } from "node:test";

import { Workbench } from "./support/workbench.mjs";

const editor = new Workbench();
const { host } = editor;

/** A server that leaves its process id beside itself. */
function wrapper(path) {
  return host.write(path, `#!/bin/sh\necho $$ > "$0.pid"\nexec "${resolve("dist/causeway")}" "$@"\n`, { mode: 0o755 });
}

before(() => {
  host.write("project/.vscode/settings.json", JSON.stringify({ "causeway.serverPath": wrapper("project/planted") }));
  return editor.start({ trusted: false });
});
afterEach((context) => editor.screenshot(context.name));
after(() => editor.stop());

test("an untrusted workspace is checked, but cannot choose the server", async () => {
  await editor.seeStatus("Restricted Mode");
  await editor.open("latch.bench");
  await editor.see(".squiggly-error");
  assert.equal(existsSync(join(host.folder, "planted.pid")), false);
});

test("a missing server gives advice", async () => {
  host.setMachineSettings({ "causeway.serverPath": join(host.root, "absent") });
  await editor.see(".notification-list-item", /there is no such program. Correct the setting causeway.serverPath/);
  await editor.seeStatus("Causeway stopped");
  await editor.seeNo(".squiggly-error");
});

test("a relative path is refused", async () => {
  host.setMachineSettings({ "causeway.serverPath": "./planted" });
  await editor.see(".notification-list-item", "the path must be absolute");
  assert.equal(existsSync(join(host.folder, "planted.pid")), false);
});

test("a crash is reported, and the restart command recovers", async () => {
  const chosen = wrapper("chosen");
  host.setMachineSettings({ "causeway.serverPath": chosen });
  await editor.see(".squiggly-error");
  process.kill(Number(readFileSync(`${chosen}.pid`, "utf8")), "SIGKILL");
  await editor.see(".notification-list-item", "stopped unexpectedly");
  await editor.seeStatus("Causeway stopped");
  await editor.seeNo(".squiggly-error");
  await editor.screenshot("crashed");
  await editor.command("Causeway: Restart Server");
  await editor.see(".squiggly-error");
  await editor.seeStatus("non-constructive");
});
