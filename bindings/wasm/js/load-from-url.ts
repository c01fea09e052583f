// The package in a browser. It fetches the module from beside its own files.

import init from "../native/lrmend.js";

await init();

export * from "./index.js";
