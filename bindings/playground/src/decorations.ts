// What an editor shows over its text: colours, errors, repairs, matches and the tree's node.

import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType } from "@codemirror/view";
import type { Diagnostic, Remark } from "lrmend";
import type { Colours, Span } from "./analysis.js";
import { certaintyOf } from "./certainty.js";
import { countUpTo, nameAt } from "./columns.js";
import { element, once } from "./dom.js";
import type { Version } from "./version.js";

type Decorations = Range<Decoration>[];

/** Gives the decorations of the text as it is now. */
type Painter = (view: EditorView) => Decorations;

/** Decorations that stay until their painter is replaced. */
function layer() {
  const paint = StateEffect.define<Painter>();
  const field = StateField.define<Painter>({
    create: () => () => [],
    update: (old, { effects }) => effects.find((it) => it.is(paint))?.value ?? old,
    provide: (it) =>
      EditorView.decorations.from(it, (painter) => (view) => Decoration.set(painter(view), true)),
  });
  return { field, paint };
}

export const [resultLayer, nodeLayer, matchLayer] = [layer(), layer(), layer()];

/** Only the tokens in sight get their colour. */
export function coloured(view: EditorView, colours: Colours, version: Version): Decorations {
  const { starts, ends, types } = colours;
  const marks: Decorations = [];
  for (const { from, to } of view.visibleRanges) {
    const end = countUpTo(starts, version.before(to));
    for (let at = countUpTo(ends, version.before(from)); at < end; at++) {
      const span = version.moved({ start: starts[at], end: ends[at] });
      marks.push(...mark(span, `colour-${nameAt(types, at)}`));
    }
  }
  return marks;
}

export function squiggled(doc: Text, error: Remark & { isWarning?: boolean }): Decorations {
  const line = Decoration.line({ class: "faulty-line" }).range(doc.lineAt(error.start).from);
  return [line, ...mark(error, error.isWarning ? "squiggle warning" : "squiggle", error.message)];
}

/** A repair in its place. An error that has neither a repair nor any text gets a pointer. */
export function previewed(slip: Diagnostic, version: Version, choose: () => void): Decorations {
  if (slip.edits.length === 0 && slip.start === slip.end) {
    return [
      Decoration.widget({ widget: new Pointer(slip), side: 1 }).range(version.moved(slip).end),
    ];
  }
  return (version.allows(slip) ? slip.edits : []).flatMap((written) => {
    const edit = version.moved(written);
    const widget = new Preview(slip, edit.text, choose);
    return [...mark(edit, "removed"), Decoration.widget({ widget, side: 1 }).range(edit.end)];
  });
}

export function mark({ start, end }: Span, className: string, title?: string): Decorations {
  const attributes = title ? { title } : undefined;
  return start < end ? [Decoration.mark({ class: className, attributes }).range(start, end)] : [];
}

/** What an edit would put in its place. The list of errors has the same for screen readers. */
class Preview extends WidgetType {
  constructor(
    private readonly slip: Diagnostic,
    private readonly text: string,
    private readonly choose: () => void,
  ) {
    super();
  }

  eq(other: Preview): boolean {
    return other.slip === this.slip && other.text === this.text;
  }

  toDOM(): HTMLElement {
    const blank = this.text.includes("\n") ? "↵" : "·".repeat(Math.min(this.text.length, 8));
    const shown = this.text.trim().replace(/\s+/g, " ").slice(0, 40) || blank;
    const { level, label } = certaintyOf(this.slip);
    const chip = element("span", `preview ${level}`);
    // The style sheet draws this, so that no input method can take it for part of the text.
    chip.dataset.text = shown || "×";
    chip.title = `${this.slip.fix} (${label})`;
    chip.ariaHidden = "true";
    // A press acts at once, as an answer of the parser may replace the chip before it is released.
    chip.addEventListener("mousedown", (event) => {
      event.preventDefault();
      if (event.button === 0) once(this.choose)(event);
    });
    return chip;
  }
}

class Pointer extends WidgetType {
  constructor(private readonly error: Remark) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(element("span", "pointer"), { title: this.error.message });
  }
}
