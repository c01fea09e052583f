// Languages.

import * as native from "../native/lrmend.js";
import { GrammarError, type GrammarFault } from "./diagnostics.js";
import { Parse } from "./parse.js";
import { checkedString } from "./text.js";

/** The names of the built-in languages. */
export const languages = [
  "c",
  "python",
  "javascript",
  "typescript",
  "tsx",
  "lua",
  "json",
  "jsonc",
  "jsonl",
] as const;
export type Language = (typeof languages)[number];

export interface ParseOptions {
  /** A start rule other than the first. */
  readonly start?: string;
  /** One of the grammar's `targets`. What that version of the language lacks is then an error. */
  readonly target?: string;
}

export interface GrammarOptions {
  /** The texts of the grammars that it may extend besides the built-in ones, by their names. */
  readonly bases?: Readonly<Record<string, string>>;
}

/** @internal The start rule and the target. */
export type Settings = readonly [start: string | undefined, target: string | undefined];

/** A language, ready to parse. */
export class Grammar {
  static readonly #builtIn = new Map<Language, Grammar>();
  #native: native.Grammar | null;
  /** The names of its tokens and nodes. */
  readonly kinds: readonly string[];
  /** The versions of the language that `target` can name. */
  readonly targets: readonly string[];
  /** What plays no part in the grammar's text, such as unused rules. */
  readonly warnings: readonly GrammarFault[];
  /** @internal For each kind of token, whether it is trivia. The kinds of node come after them. */
  readonly trivia: readonly boolean[];

  /** Builds the parser for the text of a `.lrm` file, or throws a `GrammarError`. */
  constructor(text: string, options?: GrammarOptions);
  /** @internal */
  constructor(built: native.Grammar);
  constructor(source: string | native.Grammar, options?: GrammarOptions) {
    const built = source instanceof native.Grammar ? source : build(source, options);
    this.#native = built;
    this.kinds = built.kinds();
    this.targets = built.targets();
    this.warnings = JSON.parse(built.warnings());
    this.trivia = Array.from({ length: built.tokenCount() }, (_, kind) => built.isTrivia(kind));
  }

  /** One of the `languages`. */
  static builtIn(name: Language): Grammar {
    const grammar =
      Grammar.#builtIn.get(name) ??
      new Grammar(native.Grammar.builtIn(checkedString(name, "the language")));
    Grammar.#builtIn.set(name, grammar);
    return grammar;
  }

  /** Loads a saved table, or throws a `RangeError` if it is damaged. */
  static fromBytes(bytes: Uint8Array): Grammar {
    if (!ArrayBuffer.isView(bytes)) throw new TypeError("the table must be a Uint8Array");
    return new Grammar(native.Grammar.fromBytes(bytes));
  }

  /** Saves the table with its labels. The command line's `--grammar` loads it too. */
  toBytes(): Uint8Array {
    return this.native.toBytes();
  }

  /** Parses any text. */
  parse(text: string, options?: ParseOptions): Parse {
    const settings = settingsOf(options);
    checkedString(text, "the text");
    return Parse.whole(this, text, () => new native.Parse(this.native, text, ...settings));
  }

  /**
   * Gives its memory back now, without waiting for the garbage collector. It and its parses may not
   * be used afterwards. A built-in grammar is shared, and stays.
   */
  free(): void {
    if ([...Grammar.#builtIn.values()].includes(this)) return;
    this.#native?.free();
    this.#native = null;
  }

  /** @internal */
  get native(): native.Grammar {
    if (!this.#native) throw new Error("the grammar has been freed");
    return this.#native;
  }
}

/** Parses any text as one of the `languages`, or by a grammar. */
export function parse(text: string, language: Language | Grammar, options?: ParseOptions): Parse {
  return grammarOf(language).parse(text, options);
}

/** @internal */
export function grammarOf(language: Language | Grammar): Grammar {
  return language instanceof Grammar ? language : Grammar.builtIn(language);
}

/** @internal */
export function settingsOf({ start, target }: ParseOptions = {}): Settings {
  return [
    start === undefined ? start : checkedString(start, "the start rule"),
    target === undefined ? target : checkedString(target, "the target"),
  ];
}

function build(text: string, { bases = {} }: GrammarOptions = {}): native.Grammar {
  const texts = Object.values(bases).map((it) => checkedString(it, "a base"));
  try {
    return native.Grammar.fromText(checkedString(text, "the grammar"), Object.keys(bases), texts);
  } catch (thrown) {
    throw Array.isArray(thrown) ? new GrammarError(thrown[0], JSON.parse(thrown[1])) : thrown;
  }
}
