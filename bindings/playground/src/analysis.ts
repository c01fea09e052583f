// All that the page shows about a state, as plain data. This runs in the worker.

import type { Diagnostic, GrammarFault, Node } from "lrmend";
import { Grammar, GrammarError } from "lrmend";
import notationText from "../../../cli/languages/notation.lrm?raw";
import type { State } from "./state.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Colour extends Span {
  readonly type: string;
}

/** A node, or a token other than trivia. */
export interface Row extends Span {
  readonly kind: string;
  readonly label: string;
  readonly depth: number;
  /** The start of a token's text, which is empty if a repair has invented it. */
  readonly text: string | null;
}

export interface Fault extends GrammarFault {
  readonly isWarning: boolean;
}

export interface Analysis {
  readonly grammar: { readonly faults: Fault[]; readonly colours: Colour[] };
  /** Absent if the grammar has errors. The rows are in preorder. */
  readonly text?: {
    readonly diagnostics: readonly Diagnostic[];
    readonly colours: Colour[];
    readonly rows: Row[];
  };
}

const LONGEST_TOKEN = 60;

let notation: Grammar | undefined;
/** Typing in the text does not build the grammar again. */
let own: { text: string; grammar?: Grammar; analysis: Analysis["grammar"] } | undefined;

export function analyse({ language, text, grammar }: State): Analysis {
  if (language !== "own") {
    return { grammar: { faults: [], colours: [] }, text: parse(Grammar.builtIn(language), text) };
  }
  if (own?.text !== grammar) {
    own?.grammar?.free();
    own = build(grammar);
  }
  return { grammar: own.analysis, text: own.grammar && parse(own.grammar, text) };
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

function parse(grammar: Grammar, text: string): Analysis["text"] {
  const { root, diagnostics } = grammar.parse(text);
  return { diagnostics, colours: coloursOf(root), rows: rowsOf(root) };
}

function coloursOf(root: Node): Colour[] {
  return root
    .descendants()
    .flatMap(({ start, end, highlight: type }) =>
      type && start < end ? { start, end, type } : [],
    );
}

function rowsOf(root: Node): Row[] {
  const rows: Row[] = [];
  const pending = [{ node: root, label: "", depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, label, depth } = next;
    const { kind, start, end, isToken } = node;
    const text = isToken ? node.text.slice(0, LONGEST_TOKEN) : null;
    rows.push({ kind, start, end, label, depth, text });
    if (isToken) continue;
    const labels = new Map(
      node.labels.flatMap((name) => node.childrenByLabel(name).map((child) => [child, name])),
    );
    for (const child of node.children.filter((it) => !it.isTrivia).reverse()) {
      pending.push({ node: child, label: labels.get(child) ?? "", depth: depth + 1 });
    }
  }
  return rows;
}
