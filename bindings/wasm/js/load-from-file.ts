// The package in Node.

import { readFileSync } from "node:fs";
import { initSync } from "../native/lrmend.js";

initSync({ module: readFileSync(new URL("../native/lrmend_bg.wasm", import.meta.url)) });

export * from "./index.js";
