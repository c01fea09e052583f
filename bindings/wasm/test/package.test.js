// The tarball, installed in an empty folder, as its users get it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";
import * as vite8 from "vite";
import * as vite7 from "vite-7";
import webpack from "webpack";
import { launchChromium } from "../../chromium.js";

const root = realpathSync(mkdtempSync(join(tmpdir(), "lrmend-")));
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: root, encoding: "utf8", stdio: "pipe" });
const tarball = run("npm", "pack", "--ignore-scripts", join(import.meta.dirname, "..")).trim();
run("npm", "install", "--offline", "--prefix", root, `./${tarball}`);

const PAGE = '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>';
const MAIN = `import { parse } from "lrmend";
console.log(parse("[1 2]", "json").repaired());`;
writeFileSync(join(root, "index.html"), PAGE);
writeFileSync(join(root, "main.js"), MAIN);

const browser = await launchChromium();
after(async () => {
  await browser.close();
  rmSync(root, { recursive: true });
});

test("in Node it prints what its README says", () => {
  const readme = readFileSync(join(root, "node_modules/lrmend/README.md"), "utf8");
  const code = [...readme.matchAll(/^```js\n(.*?)^```/gms)].map((block) => block[1]).join("");
  const expected = [...code.matchAll(/; \/\/ (.*\n)/g)].map((comment) => comment[1]);
  assert.ok(expected.length > 5);
  assert.equal(run(process.execPath, "--input-type=module", "--eval", code), expected.join(""));
});

/** Opens the page of a Vite server, checks the first thing that it prints or throws, and closes both. */
async function assertParses(server) {
  const page = await browser.newPage();
  try {
    const said = new Promise((resolve) => {
      page.on("console", (it) => it.type() !== "debug" && resolve(it.text()));
      page.on("pageerror", resolve);
    });
    await page.goto(server.resolvedUrls.local[0], { waitUntil: "commit" });
    assert.equal(await said, "[1, 2]");
  } finally {
    await page.close();
    await server.close();
  }
}

const local = { host: "127.0.0.1", port: 0 };
const config = { root, logLevel: "error", server: local, preview: local };
const limits = { timeout: 300_000 };

for (const vite of [vite7, vite8]) {
  const name = `Vite ${Number.parseInt(vite.version, 10)}`;

  test(`${name} serves it for development`, limits, async () => {
    // A build in this process has set the variable, and a server would follow it.
    process.env.NODE_ENV = "development";
    rmSync(join(root, "node_modules/.vite"), { recursive: true, force: true });
    await assertParses(await (await vite.createServer(config)).listen());
  });

  test(`${name} builds it`, limits, async () => {
    process.env.NODE_ENV = "production";
    await vite.build({ ...config, build: { reportCompressedSize: false } });
    await assertParses(await vite.preview(config));
  });
}

for (const mode of ["development", "production"]) {
  test(`webpack builds it for ${mode}`, limits, async () => {
    const options = {
      mode,
      context: root,
      entry: "./main.js",
      output: { path: join(root, "dist"), clean: true },
    };
    const stats = await promisify(webpack)({ ...options, performance: false });
    assert.equal(stats.toString("errors-warnings"), "webpack compiled successfully");
    writeFileSync(join(root, "dist/index.html"), PAGE);
    await assertParses(await vite8.preview(config));
  });
}
