// Serves the built page, and drives it as a user at a desk or with a phone.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { preview } from "vite";
import { launchChromium } from "../../chromium.js";

export const DESK = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

const root = join(import.meta.dirname, "..");
const server = await preview({ root, base: "/sub/", preview: { host: "127.0.0.1", port: 0 } });
export const address = server.resolvedUrls?.local[0] ?? assert.fail("the server has no address");
const browser = await launchChromium();
after(async () => {
  await browser.close();
  await server.close();
});

/**
 * A test on a fresh page for each device, which may throw nothing and ask no other site for anything.
 * `prepare` runs in the page before its own code.
 */
export function onPage(name, { fragment = "", devices = [DESK], prepare = () => {} }, drive) {
  for (const device of devices) {
    test(device === PHONE ? `${name}, on a phone` : name, async (testContext) => {
      const permissions = ["clipboard-read", "clipboard-write"];
      const context = await browser.newContext({ ...device, permissions });
      testContext.after(() => context.close());
      const faults = [];
      context.setDefaultTimeout(120_000);
      context.on("weberror", (it) => faults.push(it.error().message));
      context.on("console", (it) => it.type() === "error" && faults.push(it.text()));
      context.on("request", (it) => it.url().startsWith(address) || faults.push(it.url()));
      await context.addInitScript(prepare);
      const page = await context.newPage();
      await page.goto(`${address}#${fragment}`);
      await settled(page);
      await drive(page, (target) => (device === PHONE ? target.tap() : target.click()));
      assert.deepEqual(faults, []);
    });
  }
}

/** Waits for the answer to the last change, and returns its summary. */
export async function settled(page) {
  await page.waitForSelector("#problems[aria-busy=false], #summary:text('Not parsed')");
  return page.textContent("#summary");
}

export const editor = (page, name = "Text") => page.getByRole("textbox", { name });
export const button = (page, name, pane = "body") =>
  page.locator(pane).getByRole("button", { name });

export async function choose(page, name) {
  await page.getByRole("radio", { name, exact: true }).check();
  await settled(page);
}

export async function write(page, name, text) {
  await editor(page, name).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await editor(page, name)
    .filter({ hasText: text.slice(0, 4) })
    .waitFor();
}

/** The lines that an editor has drawn. They are read in one step, since new colours replace them. */
export function textOf(page, name = "Text") {
  return editor(page, name).evaluate((content) =>
    Array.from(content.querySelectorAll(".cm-line"), (it) => it.textContent).join("\n"),
  );
}

export function linkTo(language, text, grammar = "") {
  return deflateSync(JSON.stringify({ language, text, grammar })).toString("base64url");
}

/** As a `prepare`, this lets a test hold back the parser's work, as a long text would. */
export function withSlowParser() {
  const { postMessage } = Worker.prototype;
  const held = [];
  Worker.prototype.postMessage = function (state) {
    held.push(() => postMessage.call(this, state));
    if (!globalThis.isParserHeld) held.pop()();
  };
  globalThis.answerOnce = () => held.shift()();
}
