import assert from "node:assert/strict";
import {
  button,
  DESK,
  editor,
  linkTo,
  onPage,
  PHONE,
  settled,
  textOf,
  withSlowParser,
} from "./page.js";

const devices = [DESK, PHONE];
const c = (...statements) =>
  `int f(int a) {\n${statements.map((it) => `    ${it}\n`).join("")}    return a;\n}`;
const MENDED = c("a = 1;", "a = 2;", "a = 3;", "a = 4;", "a = 5;", "a = 6;");
const TWO_SLIPS = MENDED.replace("1;", "1").replace("5;", "5");
const twoSlips = linkTo("c", TWO_SLIPS);

onPage("every example is broken, and its repairs mend it", {}, async (page) => {
  for (const language of await page.getByRole("radio").all()) {
    await language.check();
    assert.match(await settled(page), /^\d syntax errors$/);
    await button(page, "Repair all").click();
    assert.equal(await settled(page), "No syntax errors");
  }
});

onPage(
  "a typed slip shows an error, and its repair mends it",
  { fragment: linkTo("json", '["😀"]'), devices },
  async (page, press) => {
    await editor(page).press("End");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type(" 2");
    await button(page, "expected , in array, found 2").waitFor();
    assert.equal(await settled(page), "1 syntax error");
    await press(button(page, "insert ,").first());
    assert.equal(await settled(page), "No syntax errors");
    assert.equal(await textOf(page), '["😀", 2]');

    await press(button(page, "Undo"));
    await press(page.locator(".preview"));
    assert.equal(await settled(page), "No syntax errors");
  },
);

onPage("a double click makes one repair", { fragment: twoSlips }, async (page) => {
  const { x, y } = await button(page, "insert ;").first().boundingBox();
  await page.mouse.move(x + 9, y + 9);
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    assert.equal(await settled(page), "1 syntax error");
  }
  assert.equal(await textOf(page), MENDED.replace("5;", "5"));
});

/** Gives the page one error of each sort, whatever the parser makes of the text `abc`. */
function withThreeSorts() {
  const slip = (start, sure, text) => ({
    ...{ start, end: start, line: 1, column: start + 1, message: "expected more", sure },
    ...{
      fix: `insert ${text}`,
      edits: text ? [{ start, end: start, text }] : [],
      alternatives: [],
    },
  });
  globalThis.Worker = class extends Worker {
    postMessage(state) {
      this.text = state.text;
      super.postMessage(state);
    }
    set onmessage(listener) {
      super.onmessage = (event) => {
        if (this.text === "abc") {
          event.data.text.diagnostics = [
            slip(1, true, "S"),
            slip(2, false, "G"),
            slip(3, false, ""),
          ];
        }
        listener(event);
      };
    }
  };
}

const threeSorts = { fragment: linkTo("python", "abc"), prepare: withThreeSorts, devices };
onPage(
  "sure repairs, guesses and errors with no repair are told apart",
  threeSorts,
  async (page, press) => {
    const badges = ["sure", "guess", "No repair is known, so this needs your own edit"];
    assert.deepEqual(await page.locator(".badge").allTextContents(), badges);
    assert.deepEqual(await page.locator(".repairs button").allTextContents(), [
      "insert S",
      "insert G",
    ]);
    for (const marker of [".preview.sure", ".preview.guess", ".pointer"]) {
      assert.equal(await page.locator(marker).count(), 1, marker);
    }
    await press(button(page, "Repair 1 sure"));
    assert.equal(await textOf(page), "aSbc");
    await press(button(page, "Undo"));
    await press(button(page, "Repair all, with 1 guess"));
    assert.equal(await textOf(page), "aSbGc");
  },
);

const slow = { fragment: twoSlips, prepare: withSlowParser, devices };
const hold = (page) => page.evaluate("isParserHeld = true");
const answerOnce = (page) => page.evaluate("answerOnce()");

onPage("a repair can be made while the text is parsed", slow, async (page, press) => {
  await hold(page);
  await editor(page).press("ControlOrMeta+Home");
  await page.keyboard.type("long b;\n");
  assert.match(await page.locator(".place").first().textContent(), /^3:/);
  const first = page.locator(".repairs").first().getByRole("button").first();
  await press(first);
  assert.ok(await first.isDisabled());
  await press(page.locator(".preview"));
  assert.equal(await textOf(page), `long b;\n${MENDED}`);
});

onPage(
  "errors keep up with typing, and a repair of all waits for them",
  slow,
  async (page, press) => {
    await hold(page);
    await editor(page).press("ControlOrMeta+End");
    await page.keyboard.press("Backspace");
    await page.keyboard.type("}\n");
    await answerOnce(page);
    await page.locator("#summary", { hasText: "3 syntax errors" }).waitFor();
    assert.equal(await page.getAttribute("#problems", "aria-busy"), "true");

    await press(button(page, "Repair all"));
    assert.match(await page.getByRole("alert").textContent(), /as soon as the text is parsed/);
    await page.evaluate("isParserHeld = false");
    await answerOnce(page);
    await settled(page);
    assert.equal(await textOf(page), `${MENDED}\n`);
  },
);

onPage(
  "all that a finger taps is large, and the page fits",
  { fragment: twoSlips, devices: [PHONE] },
  async (page) => {
    const sizes = await page
      .locator(".preview, button:visible, #languages label, .row")
      .evaluateAll((all) => all.map((it) => [it.textContent, it.offsetWidth, it.offsetHeight]));
    assert.ok(sizes.length > 20);
    assert.deepEqual(
      sizes.filter(([, width, height]) => width < 44 || height < 36),
      [],
    );
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  },
);
