import assert from "node:assert/strict";
import {
  address,
  button,
  choose,
  DESK,
  editor,
  onPage,
  PHONE,
  settled,
  textOf,
  write,
} from "./page.js";

const GRAMMAR = "start Mine = 'x'*;";
const both = { devices: [DESK, PHONE] };

async function reload(page) {
  await page.reload();
  await settled(page);
}

onPage(
  "every draft and its history outlive a change of language and a reload",
  both,
  async (page, press) => {
    await choose(page, "Your grammar");
    const example = await textOf(page, "Grammar");
    await write(page, "Grammar", GRAMMAR);
    await choose(page, "Lua");
    await write(page, "Text", "local mine");
    await reload(page);
    assert.equal(await textOf(page), "local mine");

    await choose(page, "Your grammar");
    assert.equal(await textOf(page, "Grammar"), GRAMMAR);
    await press(button(page, "Undo", "#grammar-pane"));
    assert.equal(await textOf(page, "Grammar"), example);
    await choose(page, "Lua");
    await choose(page, "Your grammar");
    await press(button(page, "Redo", "#grammar-pane"));
    assert.equal(await textOf(page, "Grammar"), GRAMMAR);
  },
);

onPage("a reset is of its own pane, and can be undone", both, async (page, press) => {
  await choose(page, "Your grammar");
  const example = await textOf(page);
  await write(page, "Grammar", GRAMMAR);
  await write(page, "Text", "xxxx");
  await press(button(page, "Reset example", "#text-pane"));
  // The editor draws the lines of a text that has grown in a later frame.
  await editor(page).getByText("total").waitFor();
  assert.deepEqual([await textOf(page), await textOf(page, "Grammar")], [example, GRAMMAR]);
  await press(button(page, "Undo", "#text-pane"));
  await press(button(page, "Reset example", "#grammar-pane"));
  assert.equal(await textOf(page), "xxxx");
  await press(button(page, "Undo", "#grammar-pane"));
  assert.equal(await textOf(page, "Grammar"), GRAMMAR);
});

onPage("a long text outlives a reload, with what was typed just before", {}, async (page) => {
  // It is more than localStorage holds.
  const lines = 1500;
  await editor(page).press("ControlOrMeta+a");
  await editor(page).evaluate((content, lines) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", `#${"-".repeat(4000)}\n`.repeat(lines));
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
  }, lines);
  await settled(page);
  // From here on, no write to the database finishes before the page closes.
  await page.evaluate(() => {
    IDBDatabase.prototype.transaction = () => ({ objectStore: () => ({ put() {} }) });
  });
  await page.keyboard.type("last = 1");
  await page.reload();
  await editor(page).press("ControlOrMeta+End");
  await page.locator(".cm-gutterElement", { hasText: `${lines + 1}` }).waitFor();
  assert.match(await textOf(page), /-\nlast = 1$/);
});

onPage("each tab keeps its own draft, and a new one starts from the last", {}, async (page) => {
  await write(page, "Text", "first = 1");
  await reload(page);
  const fresh = await page.context().newPage();
  await fresh.goto(address);
  // Like a duplicated tab, this one gets a copy of sessionStorage.
  const [copy] = await Promise.all([
    page.waitForEvent("popup"),
    page.evaluate((address) => void open(address), address),
  ]);
  for (const [tab, text] of [
    [fresh, "second = 2"],
    [copy, "third = 3"],
  ]) {
    await settled(tab);
    assert.equal(await textOf(tab), "first = 1");
    await write(tab, "Text", text);
  }
  for (const [tab, text] of [
    [copy, "third = 3"],
    [fresh, "second = 2"],
    [page, "first = 1"],
  ]) {
    await reload(tab);
    assert.equal(await textOf(tab), text);
  }
});

function withNoStorage() {
  IDBFactory.prototype.open = () => {
    throw new DOMException("denied", "SecurityError");
  };
}

onPage(
  "with no storage, the page says so and asks before it closes",
  { prepare: withNoStorage },
  async (page) => {
    await write(page, "Text", "mine = 1");
    assert.match(await page.getByRole("alert").textContent(), /not saved/);
    await page.waitForURL(/#./);
    const asked = page.waitForEvent("dialog").then((it) => it.accept().then(() => it.type()));
    await reload(page);
    assert.equal(await asked, "beforeunload");
    assert.equal(await textOf(page), "mine = 1");
  },
);
