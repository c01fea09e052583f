// An answer of the parser is about the text as it was when it was asked, which may since have changed.

import { type ChangeDesc, ChangeSet, type Text } from "@codemirror/state";
import type { Repair } from "lrmend";
import type { Span } from "./analysis.js";

/** An editor's text at one moment. It leads to the later ones, and keeps no earlier one alive. */
export class Version {
  #next?: { readonly changes: ChangeDesc; readonly version: Version };

  constructor(readonly doc: Text) {}

  get isLatest(): boolean {
    return !this.#next;
  }

  /** Records the edit that follows this version, which must be the latest. */
  edited(changes: ChangeDesc, doc: Text): Version {
    this.#next = { changes, version: new Version(doc) };
    return this.#next.version;
  }

  /** All the edits since. */
  get changes(): ChangeDesc {
    if (!this.#next) return ChangeSet.empty(this.doc.length).desc;
    let { changes, version } = this.#next;
    while (version.#next) {
      changes = changes.composeDesc(version.#next.changes);
      version = version.#next.version;
    }
    this.#next = { changes, version };
    return changes;
  }

  /** Where a span of this version is in the latest. */
  moved<T extends Span>(span: T): T {
    const start = this.changes.mapPos(span.start, 1);
    return { ...span, start, end: Math.max(start, this.changes.mapPos(span.end, -1)) };
  }

  /** Where an offset of the latest version was in this one. */
  before(offset: number): number {
    return this.changes.invertedDesc.mapPos(offset);
  }

  /** Whether a repair of this version can still be made, as no edit has touched its text. */
  allows({ edits }: Repair): boolean {
    return edits.length > 0 && !edits.some((it) => this.changes.touchesRange(it.start, it.end));
  }
}
