// Strings and their edits.

import type { Edit } from "./diagnostics.js";

/** The glue to WebAssembly takes any value for a string, and would read nonsense. */
export function checkedString(value: string, what: string): string {
  if (typeof value !== "string") throw new TypeError(`${what} must be a string`);
  return value;
}

/** Insertions at one place keep their order. */
export function sortedEdits(edits: Iterable<Edit>): Edit[] {
  return [...edits].sort((a, b) => a.start - b.start || a.end - b.end);
}

/** Makes sorted edits, and throws if they overlap or lie outside the text. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [edited, done] = ["", 0];
  for (const { start, end, text: replacement } of edits) {
    if (![start, end].every(Number.isInteger) || start < 0 || start > end || end > text.length) {
      throw new RangeError(`${start} to ${end} is no range of the text`);
    }
    if (start < done) throw new RangeError("the edits overlap");
    edited += text.slice(done, start) + checkedString(replacement, "an edit's text");
    done = end;
  }
  return edited + text.slice(done);
}

const isHigh = (text: string, at: number) => text.charCodeAt(at) >> 10 === 0xd800 >> 10;
const isLow = (text: string, at: number) => text.charCodeAt(at) >> 10 === 0xdc00 >> 10;

/**
 * Sorted edits that have the same effect in UTF-8, where a lone surrogate is U+FFFD. Those that may
 * split or join a surrogate pair become one edit of whole characters.
 */
export function ofWholeCharacters(edits: Edit[], before: string, after: string): Edit[] {
  const touchesSurrogate = ({ start, end, text }: Edit) =>
    isHigh(before, start - 1) || isLow(before, end) || isHigh(text, text.length - 1);
  if (!edits.some(touchesSurrogate)) return edits;
  let [{ start }, { end }] = [edits[0], edits[edits.length - 1]];
  if (isHigh(before, start - 1)) start -= 1;
  if (isLow(before, end)) end += 1;
  return [{ start, end, text: after.slice(start, end + after.length - before.length) }];
}
