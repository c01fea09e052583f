// Answers what is typed into the search bar. This runs in the worker.

import type { Edit, Grammar, Parse, Skipped } from "lrmend";
import { Pattern, Query, QueryError, Rewrite } from "lrmend";
import type { Span } from "./analysis.js";

export interface Question {
  readonly isQuery: boolean;
  readonly text: string;
  /** Empty if the matches are only to be shown. */
  readonly replacement: string;
}

export interface Found {
  readonly count: number;
  /** The first matches, or for a query their captures. */
  readonly spans: readonly Span[];
  /** A faulty replacement leaves the matches as they are. */
  readonly fault?: string;
  readonly rewritten?: {
    readonly count: number;
    readonly edits: readonly Edit[];
    readonly skipped: readonly Skipped[];
  };
}

const MOST_SPANS = 2000;

export function search(grammar: Grammar, parse: Parse, question: Question): Found {
  const { isQuery, text, replacement } = question;
  let found: Found = { count: 0, spans: [] };
  try {
    const query = isQuery ? new Query(text, grammar) : new Pattern(text, grammar);
    const matches = once(query, (it) => it.matches(parse));
    const shown = matches.flatMap((it): Span[] =>
      isQuery && it.captures.length > 0 ? it.captures.map(({ node }) => node) : [it],
    );
    const spans = shown.slice(0, MOST_SPANS).map(({ start, end }) => ({ start, end }));
    found = { count: matches.length, spans };
    if (!replacement) return found;
    const rewrite = new Rewrite(text, replacement, grammar);
    const { count, edits, skipped } = once(rewrite, (it) => it.apply(parse.text));
    return { ...found, rewritten: { count, edits, skipped } };
  } catch (error) {
    if (error instanceof QueryError) return { ...found, fault: error.fault.message };
    if (error instanceof RangeError) return { ...found, fault: error.message };
    throw error;
  }
}

/** Each keystroke compiles a search, so its memory is given back at once. */
function once<Search extends { free(): void }, T>(search: Search, use: (it: Search) => T): T {
  try {
    return use(search);
  } finally {
    search.free();
  }
}
