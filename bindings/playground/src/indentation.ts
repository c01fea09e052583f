// What Tab and Enter do. One rule serves every language, so it serves the user's own too.

import { indentWithTab } from "@codemirror/commands";
import { indentService, indentUnit } from "@codemirror/language";
import type { Extension, Text } from "@codemirror/state";
import { keymap } from "@codemirror/view";

const OPENS_BLOCK = /([:([{]|\b(do|then|else|repeat)|\bfunction\b[^(]*\([^)]*\))\s*$/;
/** Only so much of a text is searched for its step of indentation, and of a line for its end. */
const SEARCHED = 4000;

/** CodeMirror lets Tab leave the editor if Escape was pressed just before. */
export const indentation: Extension = [
  keymap.of([indentWithTab]),
  indentUnit.compute(["doc"], ({ doc }) => stepOf(doc)),
  indentService.of((context, offset) => {
    const opensBlock = OPENS_BLOCK.test(context.lineAt(offset, -1).text.slice(-SEARCHED));
    return context.lineIndent(offset, -1) + (opensBlock ? context.unit : 0);
  }),
];

/** The indentation of the first line that has any. */
function stepOf(doc: Text): string {
  return /^(\t| {2,8})(?=\S)/m.exec(doc.sliceString(0, SEARCHED))?.[0] ?? "    ";
}
