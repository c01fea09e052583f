// Reparsing after edits.

import * as native from "../native/lrmend.js";
import type { Edit } from "./diagnostics.js";
import {
  type Grammar,
  grammarOf,
  type Language,
  type ParseOptions,
  type Settings,
  settingsOf,
} from "./grammar.js";
import { Parse } from "./parse.js";
import { applyEdits, checkedString, ofWholeCharacters, sortedEdits } from "./text.js";

/**
 * A text that reparses only the surroundings of an edit. Its parse always equals a fresh one, and
 * earlier parses stay valid.
 */
export class Document {
  readonly #grammar: Grammar;
  readonly #settings: Settings;
  #native: native.Document | null;
  #parse: Parse;

  constructor(text: string, language: Language | Grammar, options?: ParseOptions) {
    this.#grammar = grammarOf(language);
    this.#settings = settingsOf(options);
    checkedString(text, "the text");
    this.#native = new native.Document(this.#grammar.native, text, ...this.#settings);
    this.#parse = this.#parseOf(text);
  }

  /** The text after all edits so far. */
  get text(): string {
    return this.#parse.text;
  }

  /** The tree and the errors of that text. */
  get parse(): Parse {
    return this.#parse;
  }

  /** The starts and ends of the stretches that the last edit had parsed anew. */
  get changed(): [number, number][] {
    const ends = this.#live().changed();
    return Array.from({ length: ends.length / 2 }, (_, nth) => [ends[2 * nth], ends[2 * nth + 1]]);
  }

  /** Replaces the text from `start` to `end`, and returns the new parse. */
  edit(start: number, end: number, text: string): Parse {
    return this.apply([{ start, end, text }]);
  }

  /**
   * Makes several edits, such as a diagnostic's, whose ranges all refer to the present text. Throws
   * a `RangeError`, and changes nothing, if they overlap or lie outside the text.
   */
  apply(edits: Iterable<Edit>): Parse {
    const sorted = sortedEdits(edits);
    const edited = applyEdits(this.text, sorted);
    const whole = ofWholeCharacters(sorted, this.text, edited);
    const ranges = new Uint32Array(whole.flatMap((it) => [it.start, it.end]));
    const texts = whole.map((it) => it.text);
    this.#live().edit(ranges, texts);
    this.#parse = this.#parseOf(edited);
    return this.#parse;
  }

  /** Gives its memory back now, without waiting for the garbage collector. Its parses stay valid. */
  free(): void {
    this.#native?.free();
    this.#native = null;
  }

  #live(): native.Document {
    if (!this.#native) throw new Error("the document has been freed");
    return this.#native;
  }

  /** What is first asked of a parse after the document has moved on comes from a fresh one. */
  #parseOf(text: string): Parse {
    const parse: Parse = new Parse(this.#grammar, text, () =>
      this.#native && this.#parse === parse
        ? this.#native.parse()
        : new native.Parse(this.#grammar.native, text, ...this.#settings),
    );
    return parse;
  }
}
