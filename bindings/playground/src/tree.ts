// The tree pane. Only the rows in sight are elements, so a tree may be of any size.

import type { Row } from "./analysis.js";
import { element } from "./dom.js";

const ROW_HEIGHT = 22;
/** Deeper rows are not indented further. */
const DEEPEST = 60;

interface Listener {
  /** The user has moved to a row, or with `null` has left the tree. */
  onVisit(row: Row | null): void;
  onOpen(row: Row): void;
}

export class TreeView {
  readonly #sheet = element("div", "sheet");
  #rows: Row[] = [];
  #folded = new Set<Row>();
  /** The rows that are not inside a folded one. */
  #shown: Row[] = [];
  #current?: Row;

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

  show(rows: Row[]): void {
    this.#rows = rows;
    this.#current = undefined;
    this.#folded.clear();
    this.#layOut();
  }

  /** Moves to the token at the cursor, or else to the innermost node round it. */
  follow(offset: number): void {
    const around = this.#rows.filter((row) => row.start <= offset && offset <= row.end);
    const row = around.findLast((it) => it.text !== null) ?? around.at(-1);
    if (around.filter((it) => this.#folded.delete(it)).length > 0) this.#layOut();
    if (row) this.#moveTo(row);
  }

  #layOut(): void {
    let foldedAt = Number.POSITIVE_INFINITY;
    this.#shown = this.#rows.filter((row) => {
      if (row.depth > foldedAt) return false;
      foldedAt = this.#folded.has(row) ? row.depth : Number.POSITIVE_INFINITY;
      return true;
    });
    this.#sheet.style.height = `${this.#shown.length * ROW_HEIGHT}px`;
    this.#draw();
  }

  #moveTo(row: Row): void {
    this.#current = row;
    const top = this.#shown.indexOf(row) * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.pane;
    if (top < scrollTop || top + 2 * ROW_HEIGHT > scrollTop + clientHeight) {
      this.pane.scrollTop = top - clientHeight / 2;
    }
    this.#draw();
  }

  #visit(row: Row | undefined): void {
    if (!row) return;
    this.#moveTo(row);
    this.listener.onVisit(row);
  }

  #toggle(row: Row): void {
    if (!this.#folded.delete(row)) this.#folded.add(row);
    this.#layOut();
  }

  #press(event: KeyboardEvent): void {
    const [shown, row] = [this.#shown, this.#current ?? this.#shown[0]];
    if (!row || event.altKey || event.ctrlKey || event.metaKey) return;
    const at = shown.indexOf(row);
    const parent = () => shown.findLast((it, nth) => nth < at && it.depth < row.depth);
    const isOpen = row.text === null && !this.#folded.has(row);
    const actions: Record<string, () => void> = {
      ArrowDown: () => this.#visit(shown[at + 1]),
      ArrowUp: () => this.#visit(shown[at - 1]),
      ArrowLeft: () => (isOpen ? this.#toggle(row) : this.#visit(parent())),
      ArrowRight: () => (this.#folded.has(row) ? this.#toggle(row) : this.#visit(shown[at + 1])),
      Home: () => this.#visit(shown[0]),
      End: () => this.#visit(shown.at(-1)),
      Enter: () => this.listener.onOpen(row),
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  #draw(): void {
    const first = Math.max(0, Math.floor(this.pane.scrollTop / ROW_HEIGHT) - 5);
    const rows = this.#shown.slice(first, first + this.pane.clientHeight / ROW_HEIGHT + 10);
    this.#sheet.style.paddingTop = `${first * ROW_HEIGHT}px`;
    this.#sheet.replaceChildren(...rows.map((row, nth) => this.#item(row, `row-${first + nth}`)));
    const current = this.#sheet.querySelector("[aria-selected=true]");
    if (current) this.pane.setAttribute("aria-activedescendant", current.id);
    else this.pane.removeAttribute("aria-activedescendant");
  }

  #item(row: Row, id: string): HTMLElement {
    const isNode = row.text === null;
    const twist = element("span", "twist");
    const item = element("div", isNode ? "row node" : "row", twist);
    if (row.label) item.append(element("span", "label", `${row.label}: `));
    item.append(element("span", row.kind === "Error" ? "kind skipped" : "kind", row.kind));
    if (row.text === "") item.append(" ", element("span", "invented", "repaired"));
    else if (row.text) item.append(" ", element("span", "token", row.text.replace(/\s/g, " ")));

    Object.assign(item, { id, role: "treeitem", ariaLevel: `${row.depth + 1}` });
    item.ariaSelected = `${row === this.#current}`;
    if (isNode) item.ariaExpanded = `${!this.#folded.has(row)}`;
    item.style.height = `${ROW_HEIGHT}px`;
    item.style.setProperty("--depth", `${Math.min(row.depth, DEEPEST)}`);
    item.addEventListener("click", ({ target }) => {
      if (isNode && target === twist) this.#toggle(row);
      this.#visit(row);
    });
    return item;
  }
}
