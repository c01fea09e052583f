import assert from "node:assert/strict";
import {
  button,
  choose,
  DESK,
  editor,
  linkTo,
  onPage,
  PHONE,
  settled,
  textOf,
  write,
} from "./page.js";

const devices = [DESK, PHONE];

onPage(
  "Tab and Enter indent, and Escape and Tab leave",
  { fragment: linkTo("python", ""), devices },
  async (page) => {
    await editor(page).focus();
    await page.keyboard.type("if a:\nb\nc\n");
    await page.keyboard.press("Shift+Tab");
    await page.keyboard.type("d\n");
    await page.keyboard.press("Tab");
    await page.keyboard.type("e");
    assert.equal(await textOf(page), "if a:\n    b\n    c\nd\n    e");

    await write(page, "Text", "if a:\n\tif b:");
    await page.keyboard.type("\nc");
    assert.equal(await textOf(page), "if a:\n\tif b:\n\t\tc");
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    assert.equal(await page.locator(".cm-content:focus").count(), 0);
  },
);

onPage(
  "the keyboard repairs, and moves between the text and the tree",
  { fragment: linkTo("json", '{"a" 42}') },
  async (page) => {
    await editor(page).press("Control+.");
    assert.equal(await settled(page), "No syntax errors");
    await page.keyboard.press("End");
    await page.getByRole("treeitem", { name: "}", selected: true }).waitFor();
    await page.keyboard.press("Escape");
    await page.keyboard.press("Tab");
    await page.locator("#tree:focus").waitFor();
    await page.keyboard.press("ArrowUp");
    assert.equal(await page.textContent(".shaded"), "42");
    await page.keyboard.press("Enter");
    await page.keyboard.type("7");
    assert.equal(await textOf(page), '{"a": 7}');
  },
);

onPage(
  "a conflict shows with its example, and the help is a grammar",
  { devices },
  async (page, press) => {
    await choose(page, "Your grammar");
    await write(page, "Grammar", "start Sum = Sum '+' Sum | '1';");
    await page.getByText("two readings: Sum '+' Sum • '+' Sum").waitFor();
    assert.equal(await settled(page), "1 conflict in the grammar");

    await press(button(page, "Help"));
    const lines = await page.getByRole("dialog").getByRole("term").allTextContents();
    await press(button(page, "Close"));
    await write(page, "Grammar", lines.join("\n"));
    await write(page, "Text", "all = [a + b * c, d]; /* Done. */");
    assert.equal(await settled(page), "No syntax errors");
    assert.equal(await page.locator("#problems .warning").count(), 0);
  },
);

/** The editor trusts what a key has typed only for a moment, and then reads the page instead. */
function withSlowTyping() {
  addEventListener("beforeinput", () => {
    for (const end = performance.now() + 200; performance.now() < end; );
  });
}

onPage(
  "typing over lines takes nothing of a repair into the text",
  { prepare: withSlowTyping },
  async (page) => {
    await choose(page, "Your grammar");
    await write(page, "Grammar", "start S = 'x'* '\\n' 'y';");
    await write(page, "Text", "xx\n");
    await page.locator(".cm-line:last-child .preview").waitFor();
    await write(page, "Text", "xxxx");
    assert.equal(await textOf(page), "xxxx");
  },
);
