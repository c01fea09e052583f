// Compiles the Rust to `native/`. LRMEND_PROFILE=dev makes a slow module quickly.

import { execFileSync } from "node:child_process";
import { join } from "node:path";

const profile = process.env.LRMEND_PROFILE ?? "release";
const target = "wasm32-unknown-unknown";

/** @param {string[]} args */
function cargo(...args) {
  const stdio = /** @type {const} */ ("inherit");
  const cwd = import.meta.dirname;
  return execFileSync("cargo", args, { cwd, encoding: "utf8", stdio: [stdio, "pipe", stdio] });
}

cargo("build", "--package", "lrmend-wasm", "--target", target, "--profile", profile);
const built = JSON.parse(cargo("metadata", "--no-deps", "--format-version", "1")).target_directory;
const module = join(built, target, profile === "dev" ? "debug" : profile, "lrmend_wasm.wasm");
cargo("run", "--package", "lrmend-bindgen", "--", module, "native");
