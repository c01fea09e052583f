// The result of parsing. It holds no WebAssembly memory: only a finalizer could give that back, and
// none runs while a loop parses file after file.

import type * as native from "../native/lrmend.js";
import type { Diagnostic } from "./diagnostics.js";
import type { Grammar } from "./grammar.js";
import { Node, type Owners } from "./node.js";
import { applyEdits, checkedString, sortedEdits } from "./text.js";

/** A text with its tree and its errors. It comes from `parse`, a `Grammar` or a `Document`. */
export class Parse {
  readonly #grammar: Grammar;
  readonly #open: () => native.Parse;
  #root?: Node;
  #owners?: Owners;
  #diagnostics?: readonly Diagnostic[];
  #findings?: readonly Diagnostic[];
  /** The text that was parsed. */
  readonly text: string;

  /** @internal `open` is called whenever a part is wanted that has not been read yet. */
  constructor(grammar: Grammar, text: string, open: () => native.Parse) {
    this.#grammar = grammar;
    this.#open = open;
    this.text = text;
  }

  /** @internal Reads the tree and the errors at once, for an `open` that has to parse. */
  static whole(grammar: Grammar, text: string, open: () => native.Parse): Parse {
    const parse = new Parse(grammar, text, open);
    parse.#read((opened) => {
      parse.#root = parse.#rootOf(opened);
      parse.#diagnostics = diagnosticsOf(opened);
      parse.#findings = findingsOf(opened);
    });
    return parse;
  }

  /** The tree, which spells the text whatever errors it has. */
  get root(): Node {
    this.#root ??= this.#read((opened) => this.#rootOf(opened));
    return this.#root;
  }

  /** One for each slip, in the order of the text. */
  get diagnostics(): readonly Diagnostic[] {
    this.#diagnostics ??= this.#read(diagnosticsOf);
    return this.#diagnostics;
  }

  /** What stands in the wrong place, as `break` outside a loop does. It has no repair. */
  get findings(): readonly Diagnostic[] {
    this.#findings ??= this.#read(findingsOf);
    return this.#findings;
  }

  /** The text with every repair, or with only those that are sure. */
  repaired({ sure = false }: { sure?: boolean } = {}): string {
    const chosen = this.diagnostics.filter((it) => it.sure || !sure);
    return applyEdits(this.text, sortedEdits(chosen.flatMap((it) => it.edits)));
  }

  /** The errors as `lrmend check` prints them for a file of this name. */
  render(name = "<text>", { color = false }: { color?: boolean } = {}): string {
    checkedString(name, "the name");
    const isClean = this.diagnostics.length === 0 && this.findings.length === 0;
    return isClean ? "" : this.#read((opened) => opened.render(name, color));
  }

  /** @internal Gives the native parse to `read`, if it is one of this grammar. */
  readAs<T>(grammar: Grammar, read: (opened: native.Parse) => T): T {
    if (grammar !== this.#grammar) throw new RangeError("the parse is of another grammar");
    return this.#read(read);
  }

  #rootOf(opened: native.Parse): Node {
    const grammar = this.#grammar;
    const owners = (): Owners =>
      (this.#owners ??= JSON.parse(this.#read((it) => it.owners(grammar.native))) as Owners);
    return new Node({ grammar, text: this.text, rows: opened.rows(), nodes: [], owners }, 0);
  }

  #read<T>(read: (opened: native.Parse) => T): T {
    const opened = this.#open();
    try {
      return read(opened);
    } finally {
      opened.free();
    }
  }
}

function diagnosticsOf(opened: native.Parse): Diagnostic[] {
  return JSON.parse(opened.diagnostics());
}

function findingsOf(opened: native.Parse): Diagnostic[] {
  return JSON.parse(opened.findings());
}
