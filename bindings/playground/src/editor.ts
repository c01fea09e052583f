// A pane with a CodeMirror editor, which shows one draft at a time.

import {
  defaultKeymap,
  history,
  historyKeymap,
  isolateHistory,
  redo,
  redoDepth,
  undo,
  undoDepth,
} from "@codemirror/commands";
import type { Extension, TransactionSpec } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Diagnostic, Edit } from "lrmend";
import type { Colours, Fault, Span } from "./analysis.js";
import {
  coloured,
  mark,
  matchLayer,
  nodeLayer,
  previewed,
  resultLayer,
  squiggled,
} from "./decorations.js";
import { once } from "./dom.js";
import type { Draft } from "./drafts.js";
import { indentation } from "./indentation.js";
import { Version } from "./version.js";

interface Listener {
  onChange(): void;
  /** The user has moved the cursor in the editor. */
  onCursor?(offset: number): void;
  /** The user asks for the repair that is nearest to the cursor. */
  onRepairKey?(): void;
}

const UNDO_STEPS = 1000;

/**
 * A browser that types over a line break copies the rest of the last line, with any repair in it as
 * text. CodeMirror sees through that only if it takes under 50 ms, so the edit is made here instead.
 */
const typingOverLines = EditorView.domEventHandlers({
  beforeinput({ inputType, data, cancelable }, view) {
    const { doc, selection } = view.state;
    const isOverLines = doc.lineAt(selection.main.from).to < selection.main.to;
    if (inputType !== "insertText" || data === null || !cancelable || !isOverLines) return false;
    view.dispatch(view.state.replaceSelection(data), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    return true;
  },
});

export class Editor {
  readonly #view: EditorView;
  readonly #buttons: Record<"undo" | "redo" | "reset", HTMLButtonElement>;
  #draft?: Draft;
  #example = "";
  #version: Version;
  /** What the state of each of its drafts is made with. */
  readonly extensions: Extension;

  constructor(pane: HTMLElement, label: string, listener: Listener) {
    const repair = () => {
      listener.onRepairKey?.();
      return true;
    };
    this.extensions = [
      [
        resultLayer.field,
        nodeLayer.field,
        matchLayer.field,
        indentation,
        typingOverLines,
        history({ minDepth: UNDO_STEPS }),
      ],
      [lineNumbers(), highlightSpecialChars(), EditorView.lineWrapping],
      keymap.of([{ key: "Ctrl-.", run: repair }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": "way-out" }),
      EditorView.updateListener.of(({ state, changes, docChanged, transactions }) => {
        this.#draft?.update(state, changes);
        this.#enableButtons();
        if (docChanged) listener.onChange();
        if (transactions.some((it) => it.isUserEvent("select"))) listener.onCursor?.(this.cursor);
      }),
    ];
    this.#view = new EditorView({
      parent: pane.querySelector(".editor") as HTMLElement,
      // The decorations are painted during the update, and need to know of its edits by then.
      dispatchTransactions: (transactions, view) => {
        for (const { changes, newDoc } of transactions.filter((it) => it.docChanged)) {
          this.#version = this.#version.edited(changes.desc, newDoc);
        }
        view.update(transactions);
      },
    });
    this.#version = new Version(this.#view.state.doc);

    const named = (name: string) => pane.querySelector(`.${name}`) as HTMLButtonElement;
    this.#buttons = { undo: named("undo"), redo: named("redo"), reset: named("reset") };
    this.#buttons.undo.addEventListener("click", () => undo(this.#view));
    this.#buttons.redo.addEventListener("click", () => redo(this.#view));
    const reset = () => {
      this.replace(this.#example);
      this.#focusUnlessTouched();
    };
    this.#buttons.reset.addEventListener("click", once(reset));
  }

  /** The text as it is now. */
  get version(): Version {
    return this.#version;
  }

  get cursor(): number {
    return this.#view.state.selection.main.head;
  }

  /** "3:14", as in messages. */
  placeOf(offset: number): string {
    const line = this.#view.state.doc.lineAt(offset);
    return `${line.number}:${offset - line.from + 1}`;
  }

  /** Shows a draft with no decorations. The listener is not told. */
  load(draft: Draft, example: string): void {
    const effects = [resultLayer, nodeLayer, matchLayer].map((it) => it.paint.of(() => []));
    this.#view.setState(draft.state.update({ effects }).state);
    [this.#draft, this.#example, this.#version] = [draft, example, new Version(draft.state.doc)];
    this.#enableButtons();
  }

  showFaults(version: Version, colours: Colours, faults: readonly Fault[]): void {
    const effects = resultLayer.paint.of((view) => [
      ...coloured(view, colours, version),
      ...faults.flatMap((it) => squiggled(view.state.doc, version.moved(it))),
    ]);
    this.#view.dispatch({ effects });
  }

  /** Each repair shows in place, where a click makes it. */
  showSlips(version: Version, colours: Colours | undefined, slips: readonly Diagnostic[]): void {
    const effects = resultLayer.paint.of((view) => [
      ...(colours ? coloured(view, colours, version) : []),
      ...slips.flatMap((slip) => [
        ...squiggled(view.state.doc, version.moved(slip)),
        ...previewed(slip, version, () => this.apply(version, slip.edits)),
      ]),
    ]);
    this.#view.dispatch({ effects });
  }

  showMatches(version: Version, spans: readonly Span[]): void {
    const painter = () => spans.flatMap((it) => mark(version.moved(it), "match"));
    this.#view.dispatch({ effects: matchLayer.paint.of(painter) });
  }

  /** Shades a node's text and scrolls the editor to it, or with `null` shades nothing. */
  shade(span: Span | null): void {
    const version = this.#version;
    const painter = () => (span && version.isLatest ? mark(span, "shaded") : []);
    this.#view.dispatch({ effects: nodeLayer.paint.of(painter) });
    if (span) this.#scrollTo(span.start);
  }

  /** Selects a span, and scrolls the editor to it but not the page. */
  select({ start, end }: Span): void {
    this.#view.dispatch({ selection: { anchor: end, head: start } });
    this.#scrollTo(start);
    this.#focusUnlessTouched();
  }

  /** Selects a span for the user to edit. */
  goTo({ start, end }: Span): void {
    const selection = { anchor: end, head: start };
    this.#view.dispatch({ selection, scrollIntoView: true, userEvent: "select" });
    this.#view.focus();
  }

  /** Replaces all the text as one step of the history, and says whether the user's own is gone. */
  replace(insert: string): boolean {
    const old = this.#view.state.doc.toString();
    if (old === insert) return false;
    this.#edit({ changes: { from: 0, to: old.length, insert }, selection: { anchor: 0 } });
    this.#scrollTo(0);
    return old !== this.#example;
  }

  /** Makes edits of a version as one step of the history, and puts the cursor after the first. */
  apply(version: Version, edits: readonly Edit[]): void {
    const moved = edits.map((it) => version.moved(it));
    const specs = moved.map(({ start, end, text }) => ({ from: start, to: end, insert: text }));
    const changes = this.#view.state.changes(specs);
    const anchor = changes.mapPos(moved[0].end, 1);
    this.#edit({ changes, selection: { anchor } });
    this.#scrollTo(anchor);
    this.#focusUnlessTouched();
  }

  #edit(spec: TransactionSpec): void {
    this.#view.dispatch({ ...spec, annotations: isolateHistory.of("full") });
  }

  /** CodeMirror's own way would also scroll the page, which on a phone hides what was tapped. */
  #scrollTo(offset: number): void {
    const { scrollDOM, documentPadding } = this.#view;
    const { top, bottom } = this.#view.lineBlockAt(offset);
    const { scrollTop, clientHeight } = scrollDOM;
    if (bottom - top > clientHeight) {
      // A line that wraps this far has to be measured.
      const page = { left: scrollX, top: scrollY };
      this.#view.dispatch({ effects: EditorView.scrollIntoView(offset, { y: "center" }) });
      requestAnimationFrame(() => scrollTo(page));
    } else if (top < scrollTop || bottom + documentPadding.top > scrollTop + clientHeight) {
      scrollDOM.scrollTop = (top + bottom - clientHeight) / 2;
    }
  }

  /** On a touch screen the focus would bring up the keyboard. */
  #focusUnlessTouched(): void {
    if (!matchMedia("(pointer: coarse)").matches) this.#view.focus();
  }

  #enableButtons(): void {
    this.#buttons.undo.disabled = undoDepth(this.#view.state) === 0;
    this.#buttons.redo.disabled = redoDepth(this.#view.state) === 0;
  }
}
