// Queries, code patterns and rewriting.

import * as native from "../native/lrmend.js";
import type { Edit, Remark } from "./diagnostics.js";
import {
  type Grammar,
  grammarOf,
  type Language,
  type ParseOptions,
  settingsOf,
} from "./grammar.js";
import type { Node } from "./node.js";
import { Parse } from "./parse.js";
import { applyEdits, checkedString } from "./text.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A node that a query has captured, or that fills a hole. */
export interface Capture {
  readonly name: string;
  readonly node: Node;
}

/** A directive such as `set!`, or a predicate that is not built in. */
export interface Directive {
  readonly name: string;
  readonly arguments: readonly (string | { readonly capture: string })[];
}

/** A match that a rewrite has left alone. */
export interface Skipped extends Span {
  readonly reason: string;
}

/** What a `Rewrite` makes of a text. */
export interface Rewritten {
  readonly text: string;
  readonly edits: readonly Edit[];
  /** How many matches were replaced. */
  readonly count: number;
  readonly skipped: readonly Skipped[];
}

export interface RewriteOptions extends ParseOptions {
  /** Chooses the matches to replace. */
  readonly where?: (match: Match) => unknown;
}

/** A query, a pattern or a replacement has a fault. `fault` has its place in that text. */
export class QueryError extends Error {
  override readonly name = "QueryError";

  constructor(
    message: string,
    readonly fault: Remark,
  ) {
    super(message);
  }
}

/** One place where a query or a pattern matches. */
export class Match implements Span {
  /** @internal */
  constructor(
    /** Which of a query's patterns matches. */
    readonly pattern: number,
    readonly start: number,
    readonly end: number,
    readonly captures: readonly Capture[],
  ) {}

  /** The first node of a capture, or `null` if it has none. */
  node(name: string): Node | null {
    return this.nodes(name)[0] ?? null;
  }

  /** All the nodes of a capture with a quantifier, or of a `$$$` hole. */
  nodes(name: string): Node[] {
    return this.captures.filter((it) => it.name === name).map((it) => it.node);
  }
}

type Found = [pattern: number, start: number, end: number, captures: [string, number][]];

export abstract class Search {
  #native: native.Search | null;
  protected readonly grammar: Grammar;

  /** @internal */
  constructor(language: Language | Grammar, compile: (grammar: native.Grammar) => native.Search) {
    this.grammar = grammarOf(language);
    try {
      this.#native = compile(this.grammar.native);
    } catch (thrown) {
      throw Array.isArray(thrown) ? new QueryError(thrown[0], JSON.parse(thrown[1])) : thrown;
    }
  }

  /**
   * All matches in the order of the text, or those that overlap a span. Throws a `RangeError` past a
   * limit on the work.
   */
  matches(text: string | Parse, { within }: { within?: Span } = {}): Match[] {
    const parse = text instanceof Parse ? text : this.grammar.parse(text);
    const isPlace = (it: number) => Number.isInteger(it) && it >= 0 && it <= parse.text.length;
    if (within && !(isPlace(within.start) && isPlace(within.end))) {
      throw new RangeError(`${within.start} to ${within.end} is no range of the text`);
    }
    const search = (opened: native.Parse) =>
      this.native.matches(opened, within?.start, within?.end);
    const found: Found[] = JSON.parse(parse.readAs(this.grammar, search));
    return found.map(([pattern, start, end, rows]) => {
      const captures = rows.map(([name, row]) => ({ name, node: parse.root.at(row) }));
      return new Match(pattern, start, end, captures);
    });
  }

  /** Gives its memory back now, without waiting for the garbage collector. */
  free(): void {
    this.#native?.free();
    this.#native = null;
  }

  /** @internal */
  get native(): native.Search {
    if (!this.#native) throw new Error("the search has been freed");
    return this.#native;
  }
}

/** A query in tree-sitter's language. */
export class Query extends Search {
  /** Those of each pattern. They have no effect on what matches. */
  readonly directives: readonly (readonly Directive[])[];

  constructor(query: string, language: Language | Grammar) {
    super(language, (grammar) => native.Search.query(grammar, checkedString(query, "the query")));
    this.directives = JSON.parse(this.native.directives());
  }
}

/** Code in which `$NAME` is a hole for one node, and `$$$NAME` for a run of them. */
export class Pattern extends Search {
  constructor(pattern: string, language: Language | Grammar) {
    checkedString(pattern, "the pattern");
    super(language, (grammar) => native.Search.pattern(grammar, pattern, undefined));
  }
}

/** A pattern with the code that replaces its matches. */
export class Rewrite extends Search {
  constructor(pattern: string, replacement: string, language: Language | Grammar) {
    checkedString(pattern, "the pattern");
    checkedString(replacement, "the replacement");
    super(language, (grammar) => native.Search.pattern(grammar, pattern, replacement));
  }

  /** Replaces every match, or those for which `where` is true. */
  apply(text: string, options: RewriteOptions = {}): Rewritten {
    checkedString(text, "the text");
    const { where } = options;
    const chosen = where && this.matches(this.grammar.parse(text, options)).filter(where);
    const only = chosen && Uint32Array.from(chosen.flatMap((it) => [it.start, it.end]));
    const done = JSON.parse(this.native.rewrite(text, ...settingsOf(options), only));
    return { ...done, text: applyEdits(text, done.edits) };
  }
}
