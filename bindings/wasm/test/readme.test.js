import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

const source = join(import.meta.dirname, "..");

test("the tarball, installed in an empty folder, prints what its README says", (context) => {
  const cwd = mkdtempSync(join(tmpdir(), "lrmend-"));
  context.after(() => rmSync(cwd, { recursive: true }));
  const run = (/** @type {string} */ program, /** @type {string[]} */ ...args) =>
    execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });
  const tarball = run("npm", "pack", "--ignore-scripts", source).trim();
  run("npm", "install", "--offline", "--prefix", cwd, `./${tarball}`);

  const readme = readFileSync(join(cwd, "node_modules/lrmend/README.md"), "utf8");
  const code = [...readme.matchAll(/^```js\n(.*?)^```/gms)].map((block) => block[1]).join("");
  const expected = [...code.matchAll(/; \/\/ (.*\n)/g)].map((comment) => comment[1]);
  assert.ok(expected.length > 5);
  assert.equal(run(process.execPath, "--input-type=module", "--eval", code), expected.join(""));
});
