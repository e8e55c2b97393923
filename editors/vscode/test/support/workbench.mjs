// Drives the workbench in a browser, as a user would. Every wait is for a condition.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

import { chromium } from "playwright-core";

import { CodeServer } from "./code-server.mjs";

const PATIENCE = Number(process.env.CAUSEWAY_PATIENCE_SECONDS ?? 180) * 1000;
const ATTEMPT = { timeout: 4000 };
const OFFLINE = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** The workbench drops a gesture that comes before it is ready for it, so the gesture is repeated until it works. */
async function untilItWorks(gesture) {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    try {
      return await gesture();
    } catch (error) {
      if (error.name !== "TimeoutError" || Date.now() > deadline) throw error;
    }
  }
}

export class Workbench {
  host = new CodeServer();

  async start(options) {
    const address = await this.host.start(options);
    const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, args: OFFLINE, timeout: PATIENCE });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 }, colorScheme: "dark" });
    this.page.setDefaultTimeout(PATIENCE);
    this.view = this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await this.page.goto(address);
    await this.see(".explorer-folders-view", "latch.bench");
  }

  async stop() {
    await this.browser?.close();
    await this.host.stop();
  }

  find(selector, hasText) {
    return this.page.locator(selector, { hasText }).filter({ visible: true }).first();
  }

  see(selector, text, options) {
    return this.find(selector, text).waitFor(options);
  }

  seeNo(selector, text) {
    return this.find(selector, text).waitFor({ state: "detached" });
  }

  seeInView(selector, hasText) {
    return this.view.locator(selector, { hasText }).first().waitFor();
  }

  seeStatus(text) {
    return this.see(".statusbar-item", new RegExp(`^\\s*${text}\\s*$`));
  }

  async pick(query, label) {
    await untilItWorks(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("F1");
      await this.find(".quick-input-box input").fill(query, ATTEMPT);
      await this.see(".quick-input-list .monaco-list-row.focused", label, ATTEMPT);
    });
    await this.page.keyboard.press("Enter");
  }

  command(title) {
    return this.pick(`>${title}`, title);
  }

  async open(name) {
    await this.pick(name, name);
    await this.see(`.monaco-editor.focused[data-uri$="/${name}"]`);
  }

  async goTo(line, column) {
    await this.pick(`:${line}:${column}`, `line ${line}`);
    await this.seeStatus(`Ln ${line}, Col ${column}`);
  }

  async hover(line, column, text) {
    await this.goTo(line, column);
    await untilItWorks(async () => {
      await this.command("Show or Focus Hover");
      await this.see(".monaco-hover", text, ATTEMPT);
    });
  }

  async quickFix(line, column, title) {
    await this.goTo(line, column);
    await untilItWorks(async () => {
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await this.see(".action-widget .monaco-list-row.focused", title, ATTEMPT);
    });
    await this.page.keyboard.press("Enter");
  }

  /** Saves a picture if CAUSEWAY_SCREENSHOTS names a folder. */
  async screenshot(name) {
    const folder = process.env.CAUSEWAY_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: join(folder, `${name.replace(/\W+/g, "-")}.png`) });
  }
}
