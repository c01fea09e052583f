// Answers each state with its analysis. The first message, `null`, says that the parser has loaded.

import type { Task } from "./analysis.js";

// A module that fails to load is reported to the page only if it is thrown outside a promise.
import("./analysis.js").then(({ analyse }) => {
  addEventListener("message", ({ data }: MessageEvent<Task>) => postMessage(analyse(data)));
  postMessage(null);
}, reportError);
