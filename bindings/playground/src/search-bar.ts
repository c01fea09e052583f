// The pattern or query above the text, what it has found, and the button that rewrites that.

import { byId, once, prose } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Found, Question } from "./search.js";
import type { Version } from "./version.js";

export class SearchBar {
  readonly #mode = byId("search-mode") as HTMLSelectElement;
  readonly #pattern = byId("pattern") as HTMLInputElement;
  readonly #replacement = byId("replacement") as HTMLInputElement;
  readonly #button = byId("rewrite") as HTMLButtonElement;
  readonly #summary = byId("found");
  /** Absent while the answer that is shown is not that to the latest question. */
  #rewrite?: () => void;

  constructor(
    private readonly editor: Editor,
    onChange: () => void,
  ) {
    byId("search").addEventListener("input", () => {
      this.#showMode();
      this.#offer(undefined);
      onChange();
    });
    this.#button.addEventListener(
      "click",
      once(() => this.#rewrite?.()),
    );
    this.#showMode();
  }

  get question(): Question | undefined {
    const [isQuery, text] = [this.#mode.value === "query", this.#pattern.value];
    const replacement = isQuery ? "" : this.#replacement.value.trim();
    return text.trim() ? { isQuery, text, replacement } : undefined;
  }

  clear(): void {
    this.#button.hidden = this.#summary.hidden = true;
    this.#offer(undefined);
  }

  show(found: Found | undefined, version: Version, isLatest: boolean): void {
    this.editor.showMatches(version, found?.spans ?? []);
    this.clear();
    if (!found) return;
    const { count, fault, rewritten } = found;
    const reasons = [...new Set(rewritten?.skipped.map((it) => it.reason))].join(", or ");
    const left = reasons && `; ${rewritten?.skipped.length} left alone, as ${reasons}`;
    this.#summary.replaceChildren(...prose(fault ?? `${matches(count)}${left}`));
    this.#summary.classList.toggle("faulty", fault !== undefined);
    this.#summary.hidden = false;
    if (!rewritten?.edits.length) return;
    this.#button.textContent = `Rewrite ${matches(rewritten.count)}`;
    this.#button.hidden = false;
    // The edits were checked for this very text.
    const rewrite = () => version.isLatest && this.editor.apply(version, rewritten.edits);
    this.#offer(isLatest ? rewrite : undefined);
  }

  #offer(rewrite: (() => void) | undefined): void {
    this.#rewrite = rewrite;
    this.#button.disabled = !rewrite;
  }

  #showMode(): void {
    const isQuery = this.#mode.value === "query";
    this.#pattern.placeholder = isQuery ? "(CallExpr callee: (_) @name)" : "$F($$$ARGS)";
    this.#replacement.hidden = isQuery;
  }
}

function matches(count: number): string {
  return `${count} ${count === 1 ? "match" : "matches"}`;
}
