#!/usr/bin/env node
import "setup";
import main, * as all from "all";
import { a, default as b, "c d" as c } from "data" with { type: "json" };
export * as tools from "tools";
export { if as when } from "words";
export { a, b as "b c" };
export const answer = 42, { length: size = 0, ...others } = [];
export default async function* () {
  for await (const [key, , ...rest] of await import("pairs")) yield* rest;
}

var numbers = [0, 1_000n, 0x1f, 0o7, 0b1, .5e-3, 1., , ...a];
let text = 'a\n' + "\u{1F600}" + `sum ${a + `${b}`} $ {}` + String.raw`C:\users`;
let café = /[/]\/+/giu.test(text) ? a / b / c : null;

class Counter extends all.Base {
  static #count = 0;
  step = 1
  static { Counter.#count++; }
  constructor(start, { step = 1 } = {}, ...rest) {
    super(...rest);
    this.start = new.target === Counter ? start : super.start ?? super["first"];
  }
  get value() { return #count in this && Counter.#count; }
  set value(next) { throw new RangeError(next); }
  async *[Symbol.asyncIterator]() { yield; }
}

function walk(tree, visit = (node) => node) {
  outer: for (let i = 0, n = tree.length; i < n; i++) {
    for (const key in tree[i]) {
      if (key === "skip") continue outer;
      else if (!key) break;
    }
  }
  while (false);
  do visit?.(tree?.[0]?.next); while (typeof tree !== "object")
  switch (tree.kind) {
    case 1: debugger;
    default: return void 0;
  }
}

try {
  [text, numbers.first = 1] = [numbers, text], ({ café, class: (text) } = main);
} catch ({ message }) {
  const { get, set, of, async } = { get: 1, set() {}, async *of() {}, async, ...all };
} finally {
  text ||= async x => (await x) ** -2 >>> 1;
  text = [class {}, function named() {}, new Counter, import.meta.url];
}
@sealed class Panel { @watch("size") accessor size = <ui.Box wide {...rest}>{size} px</ui.Box>; }
