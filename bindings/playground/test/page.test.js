// Drives the built page in Chromium, which is found on PATH or in the variable CHROMIUM.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { preview } from "vite";

/** @typedef {import("playwright-core").Page} Page */

const onPath = (process.env.PATH ?? "").split(delimiter).map((it) => join(it, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find((it) => existsSync(it));
assert.ok(executablePath, "chromium is not on PATH");

const root = join(import.meta.dirname, "..");
const server = await preview({ root, base: "/sub/", preview: { host: "127.0.0.1", port: 0 } });
const address = server.resolvedUrls?.local[0] ?? assert.fail("the server has no address");
const browser = await chromium.launch({
  executablePath,
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  await server.close();
});

/**
 * A test on a fresh page, which may throw nothing and ask no other site for anything.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} drive
 */
function onPage(name, drive, { fragment = "", width = 1280 } = {}) {
  test(name, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: { width, height: 800 }, permissions });
    /** @type {string[]} */
    const faults = [];
    context.setDefaultTimeout(120_000);
    context.on("weberror", (it) => faults.push(it.error().message));
    context.on("console", (it) => it.type() === "error" && faults.push(it.text()));
    context.on("request", (it) => it.url().startsWith(address) || faults.push(it.url()));
    const page = await context.newPage();
    await page.goto(`${address}#${fragment}`);
    await settled(page);
    await drive(page);
    await context.close();
    assert.deepEqual(faults, []);
  });
}

/** Waits for the answer to the last change, and returns its summary. @param {Page} page */
async function settled(page) {
  await page.waitForSelector("#problems[aria-busy=false], #summary:text('Not parsed')");
  return page.textContent("#summary");
}

/** @param {Page} page @param {string} editor @param {string} text */
async function write(page, editor, text) {
  await page.getByRole("textbox", { name: editor }).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
  await page.locator(".cm-content", { hasText: text.slice(0, 4) }).waitFor();
}

const textOf = (/** @type {Page} */ page) => page.textContent("#text .cm-content");
const linkTo = (/** @type {object} */ state) =>
  deflateSync(JSON.stringify({ grammar: "", ...state })).toString("base64url");
const json = (/** @type {string} */ text) => ({ fragment: linkTo({ language: "json", text }) });

onPage("every example is broken, and its repairs mend it", async (page) => {
  for (const language of await page.getByRole("radio").all()) {
    await language.check();
    assert.match((await settled(page)) ?? "", /^\d errors$/);
    await page.getByRole("button", { name: "Repair all" }).click();
    assert.equal(await settled(page), "No errors");
  }
});

onPage(
  "a typed slip shows an error, and a click on its repair mends it",
  async (page) => {
    await page.getByRole("textbox", { name: "Text" }).press("End");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type(" 2");
    await page.getByRole("button", { name: "expected , in array, found 2" }).waitFor();
    assert.equal(await settled(page), "1 error");
    await page.getByRole("button", { name: "insert ," }).click();
    assert.equal(await settled(page), "No errors");
    assert.equal(await textOf(page), '["😀", 2]');

    await page.keyboard.press("ControlOrMeta+z");
    await page.locator(".preview").click();
    assert.equal(await settled(page), "No errors");
  },
  json('["😀"]'),
);

onPage("a conflict shows with its example", async (page) => {
  await page.getByRole("radio", { name: "Your grammar" }).check();
  await write(page, "Grammar", "start Sum = Sum '+' Sum | '1';");
  await page.getByText("two readings: Sum '+' Sum • '+' Sum").waitFor();
  assert.equal(await settled(page), "1 conflict in the grammar");
  await page.getByRole("button", { name: "Reset example" }).click();
  assert.equal(await settled(page), "2 errors");
});

onPage(
  "the keyboard repairs, and moves between the text and the tree",
  async (page) => {
    await page.getByRole("textbox", { name: "Text" }).press("Control+.");
    assert.equal(await settled(page), "No errors");
    await page.keyboard.press("End");
    await page.getByRole("treeitem", { name: "}", selected: true }).waitFor();
    await page.keyboard.press("Tab");
    await page.locator("#tree:focus").waitFor();
    await page.keyboard.press("ArrowUp");
    assert.equal(await page.textContent(".shaded"), "42");
    await page.keyboard.press("Enter");
    await page.keyboard.type("7");
    assert.equal(await textOf(page), '{"a": 7}');
  },
  json('{"a" 42}'),
);

onPage("a link brings back the state, and markup in it stays text", async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await page.getByRole("radio", { name: "Your grammar" }).check();
  await write(page, "Grammar", `start S = 'a' '${markup}' 'b';`);
  await write(page, "Text", `a${markup}${markup}b`);
  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  assert.equal(await settled(page), "1 error");
  for (const pane of ["#grammar", "#text", "#problems", "#tree"]) {
    assert.ok((await page.textContent(pane))?.includes(markup), pane);
  }
  assert.equal(await page.locator("img[src=x]").count(), 0);
});

for (const [name, fragment] of [
  ["a damaged link", "not-a-link"],
  ["a link to an unknown language", linkTo({ language: "constructor", text: "" })],
  ["a link that unpacks to too much", json(" ".repeat(3 << 20)).fragment],
]) {
  const isNamed = async (/** @type {Page} */ page) =>
    assert.match((await page.getByRole("alert").textContent()) ?? "", /damaged/);
  onPage(`${name} gives a notice and an example`, isNamed, { fragment });
}

onPage(
  "a deep tree draws only the rows in sight, on a narrow screen",
  async (page) => {
    assert.match((await page.textContent("#problems")) ?? "", /max_depth/);
    assert.ok((await page.getByRole("treeitem").count()) < 100);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
  { ...json("[".repeat(3000) + "]".repeat(3000)), width: 360 },
);
