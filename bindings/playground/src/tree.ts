// The tree pane. Only the rows in sight are elements, so a tree may be of any size.

import type { Rows, Span } from "./analysis.js";
import { countUpTo, nameAt } from "./columns.js";
import { element } from "./dom.js";
import type { Version } from "./version.js";

/** Deeper rows are not indented further. */
const DEEPEST = 60;
const LONGEST_TOKEN = 60;
/** So much of the guides stays in sight to the left of a row that is scrolled to. */
const MARGIN = 48;

/** Each span is in the text as it is now. */
interface Listener {
  /** The user has moved to a row, or with `null` has left the tree. */
  onVisit(span: Span | null): void;
  onOpen(span: Span): void;
}

/** A row is named by its index. */
export class TreeView {
  readonly #sheet = element("div", "sheet");
  #tree?: { readonly rows: Rows; readonly version: Version };
  #folded = new Set<number>();
  /** The rows that are not inside a folded one. */
  #shown: number[] = [];
  #current = -1;

  constructor(
    private readonly pane: HTMLElement,
    private readonly listener: Listener,
  ) {
    pane.append(this.#sheet);
    pane.addEventListener("scroll", () => this.#draw());
    pane.addEventListener("keydown", (event) => this.#press(event));
    pane.addEventListener("blur", () => listener.onVisit(null));
    new ResizeObserver(() => this.#draw()).observe(pane);
  }

  /** Forgets the tree and its folds, for another text. */
  clear(): void {
    this.#tree = undefined;
    this.#folded.clear();
    this.hide();
  }

  /** Shows no tree, and keeps the folds for the next. */
  hide(): void {
    this.#shown = [];
    this.#draw();
  }

  /** Shows the tree of a later version of the text, in which the same nodes are folded. */
  show(rows: Rows, version: Version): void {
    const old = this.#tree;
    const successors = [...this.#folded].flatMap((row) => {
      if (!old) return [];
      const [start, kind] = [old.rows.starts[row], nameAt(old.rows.kinds, row)];
      const nth = nodesAt(old.rows, start, kind).indexOf(row);
      // Text that was typed at its start may stand before the node or belong to it.
      const starts = [1, -1].map((side) => version.before(old.version.changes.mapPos(start, side)));
      return starts.flatMap((it) => nodesAt(rows, it, kind)[nth] ?? []).slice(0, 1);
    });
    this.#tree = { rows, version };
    this.#folded = new Set(successors);
    this.#current = -1;
    this.#layOut();
  }

  /** Moves to the last token that starts at or before the cursor, or to the fold that hides it. */
  follow(offset: number): void {
    if (!this.#tree) return;
    const row = countUpTo(this.#tree.rows.starts, this.#tree.version.before(offset)) - 1;
    const shown = this.#shown[countUpTo(this.#shown, row) - 1];
    if (shown !== undefined) this.#moveTo(shown);
  }

  get #rowHeight(): number {
    return Number.parseInt(getComputedStyle(this.pane).getPropertyValue("--row-height"), 10);
  }

  #layOut(): void {
    let foldedAt = Number.POSITIVE_INFINITY;
    this.#shown = [];
    this.#tree?.rows.depths.forEach((depth, row) => {
      if (depth > foldedAt) return;
      foldedAt = this.#folded.has(row) ? depth : Number.POSITIVE_INFINITY;
      this.#shown.push(row);
    });
    this.#draw();
  }

  #moveTo(row: number): void {
    this.#current = row;
    const [pane, height] = [this.pane, this.#rowHeight];
    const top = (countUpTo(this.#shown, row) - 1) * height;
    if (top < pane.scrollTop || top + height > pane.scrollTop + pane.clientHeight) {
      pane.scrollTop = top - pane.clientHeight / 2;
    }
    this.#draw();
    const name = this.#sheet.querySelector<HTMLElement>("[aria-selected=true] .name");
    if (!name) return;
    const [left, right] = [name.offsetLeft, name.offsetLeft + name.offsetWidth];
    const least = Math.min(right + MARGIN / 4 - pane.clientWidth, left - MARGIN);
    pane.scrollLeft = Math.min(Math.max(pane.scrollLeft, least), left - MARGIN);
  }

  #spanOf(row: number): Span {
    const { rows, version } = this.#tree ?? {};
    return rows && version
      ? version.moved({ start: rows.starts[row], end: rows.ends[row] })
      : { start: 0, end: 0 };
  }

  #visit(row: number | undefined): void {
    if (row === undefined) return;
    this.#moveTo(row);
    this.listener.onVisit(this.#spanOf(row));
  }

  #toggle(row: number): void {
    if (!this.#folded.delete(row)) this.#folded.add(row);
    this.#layOut();
  }

  #press(event: KeyboardEvent): void {
    const [shown, rows] = [this.#shown, this.#tree?.rows];
    if (!rows || shown.length === 0 || event.altKey || event.ctrlKey || event.metaKey) return;
    const at = Math.max(0, countUpTo(shown, this.#current) - 1);
    const row = shown[at];
    const parent = () => shown.findLast((it) => it < row && rows.depths[it] < rows.depths[row]);
    const isOpen = !rows.areTokens[row] && !this.#folded.has(row);
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.#visit(shown[at + 1]),
      ArrowUp: () => this.#visit(shown[at - 1]),
      ArrowLeft: () => (isOpen ? this.#toggle(row) : this.#visit(parent())),
      ArrowRight: () => (this.#folded.has(row) ? this.#toggle(row) : this.#visit(shown[at + 1])),
      Home: () => this.#visit(shown[0]),
      End: () => this.#visit(shown.at(-1)),
      Enter: () => this.listener.onOpen(this.#spanOf(row)),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  #draw(): void {
    const [tree, height, { style }] = [this.#tree, this.#rowHeight, this.#sheet];
    const top = Math.min(this.pane.scrollTop / height, this.#shown.length - 1);
    const first = Math.max(0, Math.floor(top) - 5);
    const rows = this.#shown.slice(first, first + this.pane.clientHeight / height + 10);
    style.height = rows.length > 0 ? `${this.#shown.length * height}px` : "";
    style.paddingTop = `${first * height}px`;
    this.#sheet.replaceChildren(
      ...(tree ? rows.map((it) => this.#item(tree.rows, tree.version, it)) : []),
    );
    if (rows.includes(this.#current)) {
      this.pane.setAttribute("aria-activedescendant", `row-${this.#current}`);
    } else {
      this.pane.removeAttribute("aria-activedescendant");
    }
  }

  #item(rows: Rows, { doc }: Version, row: number): HTMLElement {
    const [kind, label] = [nameAt(rows.kinds, row), nameAt(rows.labels, row)];
    const [start, end, isNode] = [rows.starts[row], rows.ends[row], !rows.areTokens[row]];
    const twist = element("span", "twist");
    const name = element("span", "name", twist);
    if (label) name.append(element("span", "label", `${label}: `));
    name.append(element("span", kind === "Error" ? "kind skipped" : "kind", kind));
    if (!isNode) {
      const text = doc.sliceString(start, Math.min(end, start + LONGEST_TOKEN)).replace(/\s/g, " ");
      name.append(" ", element("span", text ? "token" : "invented", text || "missing"));
    }

    const item = element("div", isNode ? "row node" : "row", name);
    Object.assign(item, {
      id: `row-${row}`,
      role: "treeitem",
      ariaLevel: `${rows.depths[row] + 1}`,
    });
    item.ariaSelected = `${row === this.#current}`;
    if (isNode) item.ariaExpanded = `${!this.#folded.has(row)}`;
    item.style.setProperty("--depth", `${Math.min(rows.depths[row], DEEPEST)}`);
    item.addEventListener("click", ({ target }) => {
      const isFolding = isNode && target === twist;
      if (isFolding) this.#toggle(row);
      this.#visit(row);
      if (!isFolding) this.listener.onOpen(this.#spanOf(row));
    });
    return item;
  }
}

/** The nodes of a kind that start at an offset, from the outermost. */
function nodesAt({ starts, kinds, areTokens }: Rows, start: number, kind: string): number[] {
  const found = [];
  for (let row = countUpTo(starts, start - 1); starts[row] === start; row++) {
    if (!areTokens[row] && nameAt(kinds, row) === kind) found.push(row);
  }
  return found;
}
