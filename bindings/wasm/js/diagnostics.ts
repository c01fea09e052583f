// Errors as plain data, which can be posted to a worker or saved as JSON.

/** Replaces the text from `start` to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A way to mend a slip. */
export interface Repair {
  /** What it does, such as "insert `;`". */
  readonly fix: string;
  /** The probability, from 0 to 1, that it is what the author meant. */
  readonly confidence: number;
  /** In order. There are none if the error has no repair, as where text was skipped. */
  readonly edits: readonly Edit[];
}

/** A message about a range of text. `line` and `column` are those of `start`, from 1. */
export interface Remark {
  readonly message: string;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly column: number;
}

/** One slip in a text, with its repair. The range is empty where something is missing. */
export interface Diagnostic extends Remark, Repair {
  readonly kind:
    | "syntax"
    | "lexical"
    | "cut-off"
    | "unknown-macro"
    | "skipped"
    | "dense"
    | "debris"
    | "limit"
    | "dialect"
    | "context";
  /** Whether the repair can be made unseen. Any other is a guess. */
  readonly sure: boolean;
  /** Repairs that came close, best first. */
  readonly alternatives: readonly Repair[];
  readonly found: string;
  readonly expected: readonly string[];
  /** The innermost named rule in progress. */
  readonly rule: string | null;
  /** Another place that matters, such as the bracket that was left open. */
  readonly related: Remark | null;
}

/** An error or a warning in the text of a grammar. */
export interface GrammarFault extends Remark {
  readonly remarks: readonly Remark[];
  /** Examples and advice, on one or more lines. */
  readonly help: string | null;
  /** Whether it is a conflict between two readings of an input. */
  readonly conflict: boolean;
}

/** A grammar has errors. The message has them rendered, and `errors` as data. */
export class GrammarError extends Error {
  override readonly name = "GrammarError";

  constructor(
    message: string,
    readonly errors: readonly GrammarFault[],
  ) {
    super(message);
  }
}
