// Walking a tree, which is one array with a row for each node and token, in preorder.

import type { Grammar } from "./grammar.js";
import { checkedString } from "./text.js";

/** The columns of a row. `AFTER` is the first row after all its descendants. */
const [KIND, START, END, PARENT, AFTER, WIDTH] = [0, 1, 2, 3, 4, 5];

/** @internal The rows of the comments, by the start or the end of the nodes that they belong to. */
export type Owners = Readonly<Record<"before" | "after", Record<number, number[] | undefined>>>;

interface Tree {
  readonly grammar: Grammar;
  readonly text: string;
  readonly rows: Uint32Array;
  /** Those that have been asked for, so that `===` compares places. */
  readonly nodes: (Node | undefined)[];
  /** @internal */
  readonly owners: () => Owners;
}

/** A node or a token of a syntax tree. One place in a parse is always the same object. */
export class Node {
  readonly #tree: Tree;
  readonly #index: number;
  /** The name of its rule or token, such as `"FunctionDef"` or `"Colon"`. */
  readonly kind: string;
  /** The index of its start in the parsed string. */
  readonly start: number;
  /** The index after its end. */
  readonly end: number;

  /** @internal */
  constructor(tree: Tree, index: number) {
    this.#tree = tree;
    this.#index = index;
    this.kind = tree.grammar.kinds[this.#cell(KIND)];
    this.start = this.#cell(START);
    this.end = this.#cell(END);
    tree.nodes[index] = this;
  }

  /** The slice of the parsed string from `start` to `end`. */
  get text(): string {
    return this.#tree.text.slice(this.start, this.end);
  }

  /** Whether it is a token, which has no children. */
  get isToken(): boolean {
    return this.#cell(KIND) < this.#tree.grammar.trivia.length;
  }

  /** Whether it is a token that the grammar does not see, such as space or a comment. */
  get isTrivia(): boolean {
    return this.isToken && this.#tree.grammar.trivia[this.#cell(KIND)];
  }

  /** Whether a repair has invented it. It then has no text. */
  get isMissing(): boolean {
    return this.#index > 0 && this.start === this.end;
  }

  /** A token's semantic type for colouring, such as `"keyword"` or `"string"`. */
  get highlight(): string | null {
    if (!this.isToken || (this.isTrivia && !this.text.trim())) return null;
    const parent = this.#cell(KIND, this.#cell(PARENT));
    return this.#tree.grammar.native.highlight(this.#cell(KIND), parent) ?? null;
  }

  /** The node that holds it, or `null` for the root. */
  get parent(): Node | null {
    return this.#index > 0 ? this.at(this.#cell(PARENT)) : null;
  }

  /** Its nodes and tokens, trivia included. Their texts add up to its own. */
  get children(): Node[] {
    return this.#childIndices().map((index) => this.at(index));
  }

  /** The comments right before it, up to an empty line. */
  get commentsBefore(): Node[] {
    return (this.#tree.owners().before[this.start] ?? []).map((index) => this.at(index));
  }

  /** The comments that follow it on its last line. */
  get commentsAfter(): Node[] {
    return (this.#tree.owners().after[this.end] ?? []).map((index) => this.at(index));
  }

  /** The labels that the children of this kind of node can carry. */
  get labels(): string[] {
    return this.#tree.grammar.native.labels(this.#cell(KIND));
  }

  /** The first child with a label, or `null` if there is none or a repair has invented it. */
  childByLabel(label: string): Node | null {
    return this.childrenByLabel(label)[0] ?? null;
  }

  /** The children with a label, without those that a repair has invented. */
  childrenByLabel(label: string): Node[] {
    checkedString(label, "the label");
    const children = this.#childIndices();
    const kinds = new Uint16Array(children.map((index) => this.#cell(KIND, index)));
    const found = this.#tree.grammar.native.labelled(this.#cell(KIND), kinds, label);
    return Array.from(found, (at) => this.at(children[at])).filter((it) => !it.isMissing);
  }

  /** All nodes and tokens below it in the order of the text, or those of the given kinds. */
  descendants(...kinds: string[]): Node[] {
    const names = this.#tree.grammar.kinds;
    for (const kind of kinds.filter((it) => !names.includes(it))) {
      throw new RangeError(`the grammar has no kind ${JSON.stringify(kind)}`);
    }
    const isWanted = names.map((name) => kinds.length === 0 || kinds.includes(name));
    const found = [];
    for (let index = this.#index + 1; index < this.#cell(AFTER); index++) {
      if (isWanted[this.#cell(KIND, index)]) found.push(this.at(index));
    }
    return found;
  }

  /** The token that holds the character at an index, or `null` if that lies outside this node. */
  nodeAt(offset: number): Node | null {
    if (!(this.start <= offset && offset < this.end)) return null;
    // It is the last row that has begun.
    let [begun, later] = [this.#index, this.#cell(AFTER)];
    while (later - begun > 1) {
      const middle = (begun + later) >>> 1;
      if (this.#cell(START, middle) <= offset) begun = middle;
      else later = middle;
    }
    return this.at(begun);
  }

  #cell(column: number, index = this.#index): number {
    return this.#tree.rows[index * WIDTH + column];
  }

  /** @internal The node of a row of its tree. */
  at(index: number): Node {
    return this.#tree.nodes[index] ?? new Node(this.#tree, index);
  }

  #childIndices(): number[] {
    const indices = [];
    for (let at = this.#index + 1; at < this.#cell(AFTER); at = this.#cell(AFTER, at)) {
      indices.push(at);
    }
    return indices;
  }
}
