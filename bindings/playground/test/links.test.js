import assert from "node:assert/strict";
import {
  address,
  button,
  choose,
  DESK,
  linkTo,
  onPage,
  PHONE,
  settled,
  textOf,
  write,
} from "./page.js";

onPage("a link brings back the state, and markup in it stays text", {}, async (page) => {
  const markup = "<img src=x onerror=alert(1)>";
  await choose(page, "Your grammar");
  await write(page, "Grammar", `start S = 'a' '${markup}' 'b';`);
  await write(page, "Text", `a${markup}${markup}b`);
  await button(page, "Copy link").click();
  await button(page, "Copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  const stranger = await page.context().browser().newPage();
  await stranger.goto(link);
  assert.equal(await settled(stranger), "1 syntax error");
  for (const pane of ["#grammar", "#text", "#problems", "#tree"]) {
    assert.ok((await stranger.textContent(pane)).includes(markup), pane);
  }
  assert.equal(await stranger.locator("img[src=x]").count(), 0);
  await stranger.close();
});

/** Made by the first playground. Such links must keep opening. */
const FIRST_FORMAT =
  "eJyrVspJzEsvTUxPVbJSyi_PU9JRKkmtKFGyUjq8suTwykdtkzIyy1KLlHSU0osSc3MTi5SslErys1PzFMLzi1IUbBX0Y2IKqn1qtfWtY_KKSxKLShR8MotLFGwh8hrqj9omqYPZmlrWSrUA6bIncA";

onPage("a link of the first format opens", { fragment: FIRST_FORMAT }, async (page) => {
  assert.equal(
    await textOf(page, "Grammar"),
    "token Word = /\\p{L}+/;\nstart List = Word ('→' Word)*;",
  );
  assert.equal(await textOf(page), "été→hiver");
  assert.equal(await settled(page), "No syntax errors");
});

onPage("a bad link gives a notice, and leaves the draft", {}, async (page) => {
  await write(page, "Text", "mine = 1");
  const tooLarge = linkTo("json", " ".repeat(3 << 20));
  for (const fragment of ["not-a-link", linkTo("constructor", ""), tooLarge]) {
    await page.goto("about:blank");
    await page.goto(`${address}#${fragment}`);
    assert.match(await page.getByRole("alert").textContent(), /damaged/);
    assert.equal(await textOf(page), "mine = 1");
  }
});

onPage(
  "a link that replaces a draft can be undone",
  { devices: [DESK, PHONE] },
  async (page, press) => {
    await write(page, "Text", "mine = 1");
    await page.goto(`${address}#${linkTo("python", "theirs = 2")}`);
    assert.match(await page.getByRole("alert").textContent(), /Undo brings that back/);
    assert.equal(await textOf(page), "theirs = 2");
    await press(button(page, "Undo"));
    // As when a reload overtakes a change of the address.
    await page.evaluate(
      (link) => history.replaceState(null, "", `#${link}`),
      linkTo("python", "old"),
    );
    await page.reload();
    await settled(page);
    assert.equal(await textOf(page), "mine = 1");
  },
);
