// A CodeMirror editor that shows colours, errors, repairs and the tree's node.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { EditorState, type Range, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  WidgetType,
} from "@codemirror/view";
import type { Edit, Remark, Repair } from "lrmend";
import type { Colour, Span } from "./analysis.js";
import { element } from "./dom.js";

interface Listener {
  onChange(): void;
  onCursor?(offset: number): void;
  /** The user asks for the repair that is nearest to an offset. */
  onRepairKey?(offset: number): void;
}

/** Decorations that move with the text until they are set anew. */
function layer() {
  const set = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, { effects, changes }) =>
      effects.find((it) => it.is(set))?.value ?? old.map(changes),
    provide: (it) => EditorView.decorations.from(it),
  });
  return { field, of: (ranges: Range<Decoration>[]) => set.of(Decoration.set(ranges, true)) };
}

const [colourLayer, errorLayer, nodeLayer] = [layer(), layer(), layer()];
const FAULTY_LINE = Decoration.line({ class: "faulty-line" });

export class Editor {
  readonly #view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly label: string,
    private readonly listener: Listener,
  ) {
    this.#view = new EditorView({ parent });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  /** "3:14", as in messages. */
  placeOf(offset: number): string {
    const line = this.#view.state.doc.lineAt(offset);
    return `${line.number}:${offset - line.from + 1}`;
  }

  /** Starts afresh, with no history. The listener is not told. */
  load(doc: string): void {
    const repair = () => {
      this.listener.onRepairKey?.(this.cursor);
      return true;
    };
    // Tab is not bound, so that it leaves the editor.
    const extensions = [
      [colourLayer.field, errorLayer.field, nodeLayer.field],
      [lineNumbers(), highlightSpecialChars(), history(), EditorView.lineWrapping],
      keymap.of([{ key: "Ctrl-.", run: repair }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": this.label }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) this.listener.onChange();
        else if (update.selectionSet) this.listener.onCursor?.(this.cursor);
      }),
    ];
    this.#view.setState(EditorState.create({ doc, extensions }));
  }

  /** Each of the `repairs` shows in place, and a click on it calls `choose`. */
  show(
    colours: Colour[],
    errors: readonly (Remark & { isWarning?: boolean })[],
    repairs: readonly Repair[] = [],
    choose: (repair: Repair) => void = () => {},
  ): void {
    const squiggles = errors.flatMap((it) =>
      mark(it, it.isWarning ? "squiggle warning" : "squiggle", it.message),
    );
    const lines = errors.map((it) => FAULTY_LINE.range(this.#view.state.doc.lineAt(it.start).from));
    const previews = repairs.flatMap((repair) =>
      repair.edits.flatMap((edit) => {
        const widget = new Preview(edit.text, repair.fix, () => choose(repair));
        return [...mark(edit, "removed"), Decoration.widget({ widget, side: 1 }).range(edit.end)];
      }),
    );
    const painted = colours.flatMap((it) => mark(it, `colour-${it.type}`));
    this.#view.dispatch({
      effects: [colourLayer.of(painted), errorLayer.of([...lines, ...squiggles, ...previews])],
    });
  }

  /** Shades a node's text and scrolls to it, or with `null` shades nothing. */
  shade(span: Span | null): void {
    const effects: StateEffect<unknown>[] = [nodeLayer.of(span ? mark(span, "shaded") : [])];
    if (span) effects.push(EditorView.scrollIntoView(span.start, { yMargin: 24 }));
    this.#view.dispatch({ effects });
  }

  select({ start, end }: Span): void {
    this.#view.dispatch({ selection: { anchor: end, head: start }, scrollIntoView: true });
    this.#view.focus();
  }

  replace(insert: string): void {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  /** Makes edits as one step of the history, and puts the cursor after the first. */
  apply(edits: readonly Edit[]): void {
    const specs = edits.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    const changes = this.#view.state.changes(specs);
    const selection = { anchor: changes.mapPos(edits[0]?.end ?? 0, 1) };
    const annotations = isolateHistory.of("full");
    this.#view.dispatch({ changes, selection, annotations, scrollIntoView: true });
    this.#view.focus();
  }
}

function mark({ start, end }: Span, className: string, title?: string): Range<Decoration>[] {
  const attributes = title ? { title } : undefined;
  return start < end ? [Decoration.mark({ class: className, attributes }).range(start, end)] : [];
}

/** What an edit would put in its place. The list of errors has the same for screen readers. */
class Preview extends WidgetType {
  constructor(
    private readonly text: string,
    private readonly fix: string,
    private readonly choose: () => void,
  ) {
    super();
  }

  toDOM(): HTMLElement {
    const blank = this.text.includes("\n") ? "↵" : "·".repeat(Math.min(this.text.length, 8));
    const shown = this.text.trim().replace(/\s+/g, " ").slice(0, 40) || blank;
    const chip = element("span", shown ? "preview" : "preview removal", shown || "×");
    chip.title = this.fix;
    chip.ariaHidden = "true";
    chip.addEventListener("mousedown", (event) => event.preventDefault());
    chip.addEventListener("click", this.choose);
    return chip;
  }
}
