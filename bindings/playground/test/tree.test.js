import assert from "node:assert/strict";
import { DESK, editor, linkTo, onPage, PHONE, settled, textOf } from "./page.js";

const devices = [DESK, PHONE];
const current = (page) => page.getByRole("treeitem", { selected: true });

/** Whether an element lies within the pane that scrolls it. */
async function isInSight(page, inner, pane) {
  const b = await page.locator(pane).boundingBox();
  // Scrolling draws the rows anew, and one that goes between being found and measured has no box.
  const a = (await inner.boundingBox()) ?? (await inner.boundingBox());
  return (
    a.x >= b.x &&
    a.x + a.width <= b.x + b.width &&
    a.y >= b.y &&
    a.y + a.height <= b.y + b.height + 1
  );
}

const deep = { fragment: linkTo("json", `${"[".repeat(50)}\n42\n${"]".repeat(50)}`), devices };
onPage("the tree scrolls sideways to a deep node, and back", deep, async (page, press) => {
  await press(page.locator(".cm-line", { hasText: "42" }));
  await current(page).filter({ hasText: "42" }).waitFor();
  assert.ok(await isInSight(page, current(page).locator(".name"), "#tree"));
  await page.keyboard.press("ControlOrMeta+Home");
  await current(page).filter({ hasText: "[" }).waitFor();
  assert.ok(await isInSight(page, current(page).locator(".name"), "#tree"));
});

const tooDeep = { fragment: linkTo("json", "[".repeat(3000) + "]".repeat(3000)), devices: [PHONE] };
onPage("a tree that is too deep draws only the rows in sight", tooDeep, async (page) => {
  assert.match(await page.textContent("#problems"), /max_depth.*No repair/);
  assert.ok((await page.getByRole("treeitem").count()) < 100);
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

onPage(
  "a fold outlasts edits",
  { fragment: linkTo("json", "[[10, 20], [30]]"), devices },
  async (page, press) => {
    await press(page.getByRole("treeitem", { name: "Array" }).nth(1).locator(".twist"));
    await editor(page).press("Home");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.type("[5], ");
    for (let step = 0; step < 2; step++) await page.keyboard.press("ArrowRight");
    await page.keyboard.type("7");
    assert.equal(await textOf(page), "[[5], [170, 20], [30]]");
    await settled(page);
    assert.deepEqual((await page.locator(".token").allTextContents()).join(""), "[[5],,[30]]");
  },
);

const lines = Array.from({ length: 60 }, (_, nth) => `name${nth} = [${nth}]\n`).join("");
const long = { fragment: linkTo("python", `${lines}\n\nlast = 1`), devices };
onPage(
  "a blank line keeps the tree near, and a click on a node selects its text",
  long,
  async (page, press) => {
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.press("ArrowUp");
    await current(page).filter({ hasText: "]" }).waitFor();
    await page.locator("#text .cm-scroller").evaluate((it) => it.scrollTo(0, 0));

    await page.locator("#tree").scrollIntoViewIfNeeded();
    const scrolled = await page.evaluate(() => scrollY);
    await press(page.getByRole("treeitem", { name: "ListExpr" }).last());
    await page.locator("#text .cm-line", { hasText: "name59" }).waitFor();
    assert.ok(
      await isInSight(page, page.locator("#text .cm-line", { hasText: "name59" }), "#text"),
    );
    assert.equal(await page.evaluate(() => scrollY), scrolled);
    assert.match(await current(page).textContent(), /ListExpr/);
    await editor(page).focus();
    await page.keyboard.type("x");
    assert.match(await textOf(page), /name59 = x\n/);
  },
);
