import assert from "node:assert/strict";
import { after, afterEach, before, test } from "node:test";

import { Workbench } from "./support/workbench.mjs";

const editor = new Workbench();
before(() => editor.start({ trusted: true }));
afterEach((context) => editor.screenshot(context.name));
after(() => editor.stop());

test("the causality view shows the loop, and a click on a node goes to its source", async () => {
  await editor.page.setViewportSize({ width: 1240, height: 500 });
  await editor.open("gate.strl");
  await editor.command("View: Toggle Primary Side Bar Visibility");
  await editor.command("Causeway: Show Causality View");
  await editor.seeInView("#position", "instant 3 of 3");
  await editor.seeInView("#timeline .current", "⊥");
  await editor.view.locator(".node", { hasText: "emission, line 8" }).click();
  await editor.see(".statusbar-item", /Ln 8, Col \d+ \(\d+ selected\)/);
});

test("the view suits both themes", async () => {
  const fill = (selector) =>
    editor.view.locator(selector).first().evaluate((shape) => globalThis.getComputedStyle(shape).fill);
  const isLight = async (selector) => Number(/\d+/.exec(await fill(selector))[0]) > 128;
  await editor.page.mouse.move(0, 0);
  for (const colorScheme of ["light", "dark"]) {
    await editor.page.emulateMedia({ colorScheme });
    await editor.seeInView(`body.vscode-${colorScheme}`);
    assert.equal(await isLight(".node .background"), colorScheme === "light");
    assert.equal(await isLight(".node .label"), colorScheme === "dark");
    await editor.screenshot(colorScheme);
  }
});

test("the keyboard steps through the instants and goes to a node", async () => {
  const node = editor.view.locator(".node", { hasText: "emission, line 11" });
  await editor.view.locator("#title").click();
  await node.press("ArrowLeft");
  await editor.seeInView("#position", "instant 2 of 3");
  assert.equal(await editor.view.locator(".value-bottom").count(), 0);
  await editor.page.keyboard.press("End");
  await editor.seeInView(".node .value-bottom");
  await editor.page.keyboard.press("Enter");
  await editor.see(".statusbar-item", "Ln 11,");
});

test("the view follows edits", async () => {
  await editor.goTo(5, 1);
  await editor.page.keyboard.type("pause; ");
  await editor.seeInView("#position", "instant 4 of 4");
  await editor.goTo(11, 1);
  await editor.page.keyboard.type("pause; ");
  await editor.seeInView("#title", "gate.strl has no instantaneous cycle.");
});

test("the view follows the active file, and shows names as text", async () => {
  await editor.open("markup.blif");
  await editor.seeInView(".node", "<b>q</b>");
  await editor.seeInView("#timeline th", "<img/src>");
  assert.equal(await editor.view.locator("img, #title *, #graph b, #timeline b").count(), 0);
});
