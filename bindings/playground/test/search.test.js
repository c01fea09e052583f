import assert from "node:assert/strict";
import { button, DESK, linkTo, onPage, PHONE, settled, textOf } from "./page.js";

const TEXT = "x = twice(a + b)\ny = twice(c=1)";
const fragment = linkTo("python", TEXT);

/** Types into a field, and gives the summary and the text that lights up. */
async function ask(page, name, text) {
  await page.getByRole("textbox", { name }).fill(text);
  await settled(page);
  return [await page.textContent("#found"), await page.locator(".match").allTextContents()];
}

const devices = [DESK, PHONE];
onPage("matches light up, and can be rewritten", { fragment, devices }, async (page, press) => {
  const lit = ["twice(a + b)", "twice(c=1)"];
  assert.deepEqual(await ask(page, "Search for", "twice($A)"), ["2 matches", lit]);
  const [summary] = await ask(page, "Rewrite to", "$A * 2");
  assert.match(summary, /2 matches; 1 left alone, as the replacement would not parse/);
  await press(button(page, "Rewrite 1 match"));
  await settled(page);
  assert.equal(await textOf(page), "x = (a + b) * 2\ny = twice(c=1)");
  await press(button(page, "Undo", "#text-pane"));
  assert.equal(await textOf(page), TEXT);
});

onPage("a query lights its captures, and a fault is named", { fragment }, async (page) => {
  await page.getByRole("combobox", { name: "Search by" }).selectOption("query");
  assert.deepEqual(await ask(page, "Search for", "(BinaryExpr lhs: _ @l)"), ["1 match", ["a"]]);
  const [fault, lit] = await ask(page, "Search for", "(BinExpr)");
  assert.deepEqual([fault.endsWith("the nearest is BinaryExpr"), lit], [true, []]);
  await ask(page, "Search for", "");
  assert.ok(await page.isHidden("#found"));
});
