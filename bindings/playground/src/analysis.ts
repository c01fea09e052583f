// All that the page shows about a state, as plain data. This runs in the worker.

import type { Diagnostic, GrammarFault, Node } from "lrmend";
import { Grammar, GrammarError } from "lrmend";
import notationText from "../../../cli/languages/notation.lrm?raw";
import { type Found, type Question, search } from "./search.js";
import type { State } from "./state.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/**
 * The coloured tokens, in order. This and `Rows` have an array for each field, as the page would
 * stall while it received an object for each token of a long text.
 */
export interface Colours {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly types: Names;
}

/** The nodes, and the tokens other than trivia, in preorder. */
export interface Rows {
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  readonly depths: Uint32Array;
  readonly areTokens: Uint8Array;
  readonly kinds: Names;
  readonly labels: Names;
}

/** A long list of few different names. */
export interface Names {
  readonly names: readonly string[];
  readonly indices: Uint16Array;
}

export interface Fault extends GrammarFault {
  readonly isWarning: boolean;
}

/** What the worker is asked. A link holds only the state. */
export interface Task extends State {
  readonly question?: Question;
}

export interface Analysis {
  /** Absent for a built-in language. */
  readonly grammar?: { readonly faults: Fault[]; readonly colours: Colours };
  /** Absent if the grammar has errors. */
  readonly text?: {
    readonly diagnostics: readonly Diagnostic[];
    readonly colours: Colours;
    readonly rows: Rows;
    /** Absent if nothing is searched for. */
    readonly found?: Found;
  };
}

let notation: Grammar | undefined;
/** Typing in the text does not build the grammar again. */
let own: { text: string; grammar?: Grammar; analysis: Analysis["grammar"] } | undefined;

export function analyse({ language, text, grammar, question }: Task): Analysis {
  if (language !== "own") {
    return { text: parse(Grammar.builtIn(language), text, question) };
  }
  if (own?.text !== grammar) {
    own?.grammar?.free();
    own = build(grammar);
  }
  return { grammar: own.analysis, text: own.grammar && parse(own.grammar, text, question) };
}

function build(text: string): NonNullable<typeof own> {
  notation ??= new Grammar(notationText);
  const colours = coloursOf(notation.parse(text).root);
  try {
    const grammar = new Grammar(text);
    const faults = grammar.warnings.map((it) => ({ ...it, isWarning: true }));
    return { text, grammar, analysis: { faults, colours } };
  } catch (error) {
    const faults = errorsOf(error).map((it) => ({ ...it, isWarning: false }));
    return { text, analysis: { faults, colours } };
  }
}

function errorsOf(error: unknown): readonly GrammarFault[] {
  if (error instanceof GrammarError) return error.errors;
  if (!(error instanceof RangeError)) throw error;
  const top = { start: 0, end: 0, line: 1, column: 1 };
  return [{ ...top, message: error.message, remarks: [], help: null, conflict: false }];
}

function parse(grammar: Grammar, text: string, question?: Question): Analysis["text"] {
  const parsed = grammar.parse(text);
  const { root, diagnostics, findings } = parsed;
  const all = [...diagnostics, ...findings].sort((a, b) => a.start - b.start);
  const found = question && search(grammar, parsed, question);
  return { diagnostics: all, colours: coloursOf(root), rows: rowsOf(root), found };
}

function coloursOf(root: Node): Colours {
  const tokens = root.descendants().filter((it) => it.start < it.end && it.highlight);
  return {
    starts: Uint32Array.from(tokens, (it) => it.start),
    ends: Uint32Array.from(tokens, (it) => it.end),
    types: namesOf(tokens.map((it) => it.highlight ?? "")),
  };
}

function rowsOf(root: Node): Rows {
  const pending = [{ node: root, label: "", depth: 0 }];
  const rows: typeof pending = [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    rows.push(next);
    const { node, depth } = next;
    if (node.isToken) continue;
    const labels = new Map(
      node.labels.flatMap((name) => node.childrenByLabel(name).map((child) => [child, name])),
    );
    for (const child of node.children.filter((it) => !it.isTrivia).reverse()) {
      pending.push({ node: child, label: labels.get(child) ?? "", depth: depth + 1 });
    }
  }
  return {
    starts: Uint32Array.from(rows, (it) => it.node.start),
    ends: Uint32Array.from(rows, (it) => it.node.end),
    depths: Uint32Array.from(rows, (it) => it.depth),
    areTokens: Uint8Array.from(rows, (it) => Number(it.node.isToken)),
    kinds: namesOf(rows.map((it) => it.node.kind)),
    labels: namesOf(rows.map((it) => it.label)),
  };
}

function namesOf(all: string[]): Names {
  const names = [...new Set(all)];
  const numbers = new Map(names.map((name, index) => [name, index]));
  return { names, indices: Uint16Array.from(all, (name) => numbers.get(name) ?? 0) };
}
