import { spawnSync } from "node:child_process";
import { after, afterEach, before, test } from "node:test";

import { Workbench } from "./support/workbench.mjs";

const editor = new Workbench();
const { host } = editor;
const lacksYosys = !process.env.CAUSEWAY_REQUIRE_VERILOG && spawnSync("yosys", ["-V"]).status !== 0;

const cell = (table) => `.model cell\n.inputs i\n.outputs o\n${table}\n.end\n`;

before(() => {
  const library = host.write("outside/cells[1].lib", cell(".names i o\n0 1"));
  host.write("project/ring.blif", `.search ${library}\n.model ring\n.outputs o\n.subckt cell i=o o=o\n.end\n`);
  // VS Code has no Verilog mode of its own, so only a header reaches the server.
  host.write("project/top.vh", '`include "macros.svh"\nmodule top(output y);\n  assign y = !`SOURCE;\nendmodule\n');
  return editor.start({ trusted: true });
});
afterEach((context) => editor.screenshot(context.name));
after(() => editor.stop());

test("a file that is read from outside the workspace is watched", async () => {
  await editor.open("ring.blif");
  await editor.seeStatus("non-constructive");
  host.write("outside/cells[1].lib", cell(".latch i o 0"));
  await editor.seeStatus("acyclic");
  host.write("outside/cells[1].lib", cell(".names i o\n0 1"));
  await editor.seeStatus("non-constructive");
});

test("a new header is noticed, and its unsaved text counts", { skip: lacksYosys }, async () => {
  await editor.open("top.vh");
  await editor.see('[data-uri$="top.vh"] .squiggly-warning');
  host.write("project/macros.svh", "`define SOURCE y");
  await editor.see('[data-uri$="top.vh"] .squiggly-error');

  await editor.open("macros.svh");
  await editor.page.keyboard.press("End");
  await editor.page.keyboard.press("Backspace");
  await editor.page.keyboard.type("0");
  await editor.open("top.vh");
  await editor.seeNo(".squiggly-error");
});
