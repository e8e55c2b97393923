import { after, afterEach, before, test } from "node:test";

import { Workbench } from "./support/workbench.mjs";

const editor = new Workbench();
before(() => editor.start({ trusted: true }));
afterEach((context) => editor.screenshot(context.name));
after(() => editor.stop());

/** Fails only when a counter of 60 bits overflows, which no search lives to see. */
function endlessProof() {
  const carries = Array.from({ length: 61 }, (_, bit) => `C${bit}`);
  const bits = carries.slice(1).map((carry, bit) => `|| loop await C${bit}; await C${bit}; emit ${carry} end\n`);
  return `module Counter: output Full; signal ${carries.join(", ")} in sustain C0
${bits.join("")}|| await C60; present Full else emit Full end end end module\n`;
}

test("a program has a squiggle, a verdict and a hover", async () => {
  await editor.open("start-once.strl");
  await editor.see(".squiggly-error");
  await editor.seeStatus("non-constructive");
  await editor.hover(5, 24, "⊥");
});

test("the fix removes the squiggle, and typing the error brings it back", async () => {
  await editor.open("start-once.strl");
  await editor.quickFix(5, 24, "Split");
  await editor.seeStatus("acyclic");
  await editor.seeNo(".squiggly-error");

  await editor.find(".view-line", /^\s*pause\s*$/).click();
  await editor.page.keyboard.press("End");
  await editor.page.keyboard.type("; present Lamp else emit Lamp end");
  await editor.seeStatus("non-constructive");
  await editor.see(".squiggly-error");
});

test("a netlist has a squiggle and a hover", async () => {
  await editor.open("latch.bench");
  await editor.see('[data-uri$="latch.bench"] .squiggly-error');
  await editor.hover(4, 16, "⊥");
});

test("a long proof shows progress, and a setting cuts it short", async () => {
  editor.host.write("project/causeway.toml", "timeout = 3600\n");
  editor.host.write("project/counter.strl", endlessProof());
  await editor.open("counter.strl");
  await editor.seeStatus("proving");
  editor.host.setMachineSettings({ "causeway.timeout": 0 });
  await editor.seeStatus("unknown");
  editor.host.setMachineSettings({});
  await editor.seeStatus("proving");
  await editor.see(".statusbar-item", "checking counter.strl");
  await editor.find(".tab", "counter.strl").click({ button: "middle" });
  await editor.seeNo(".statusbar-item", "checking counter.strl");
});

test("snippets, indentation and comments follow the language", async () => {
  editor.host.write("project/new.strl", "");
  await editor.open("new.strl");
  await editor.command("Snippets: Insert Snippet");
  await editor.find(".quick-input-list .monaco-list-row", "Module").click();
  await editor.see(".view-line", /end\smodule/);
  await editor.goTo(4, 1);
  // The editor reindents a line only once it has coloured those above it. Plain text has the class mtk1.
  for (const [line, keyword] of [["loop", "loop"], ["emit Out;", "emit"], ["pause", "pause"]]) {
    await editor.page.keyboard.type(`${line}\n`);
    await editor.see(".view-line > span > span:not(.mtk1)", keyword);
  }
  await editor.page.keyboard.type("end loop\nnote");
  await editor.page.keyboard.press("Control+/");
  await editor.see(".view-line", /^%\snote$/);
  await editor.see(".view-line", /^\s+pause$/);
  await editor.see(".view-line", /^end\sloop$/);
  await editor.seeStatus("acyclic");
});

test("SCEst and SCL are coloured, commented and checked", async () => {
  const samples = [
    ["desk.scest", "module Desk: output A;\nemit A; unemit A\nend module\n", "unemit", /^%\snote$/],
    ["sum.scl", "module Sum output int x;\nfork x = 1; par x += 2;\njoin\n", "fork", /^\/\/\snote$/],
  ];
  for (const [name, text, keyword, comment] of samples) {
    editor.host.write(`project/${name}`, text);
    await editor.open(name);
    await editor.see(".view-line > span > span:not(.mtk1)", keyword);
    await editor.goTo(4, 1);
    await editor.page.keyboard.type("note");
    await editor.page.keyboard.press("Control+/");
    await editor.see(".view-line", comment);
    await editor.seeStatus("acyclic");
  }
});
