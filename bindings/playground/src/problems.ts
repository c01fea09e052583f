// The pane that lists the errors, with their summary and the buttons that repair many at once.

import type { Diagnostic, Remark, Repair } from "lrmend";
import type { Analysis, Fault } from "./analysis.js";
import { certaintyOf } from "./certainty.js";
import { button, byId, counted, element, prose } from "./dom.js";
import type { Editor } from "./editor.js";
import type { Version } from "./version.js";

/** More errors than this are counted, and not shown. */
export const MOST_SHOWN = 100;
const MOST_ALTERNATIVES = 2;

/** An editor, and the version of its text that an analysis is about. */
export interface Source {
  readonly editor: Editor;
  readonly version: Version;
}

export class Problems {
  /** Each brings one element up to date with the edits since the analysis. */
  #refreshers: (() => void)[] = [];
  #isPressed = false;
  /** Entries that wait for a press to end, which would be no click if its button were replaced. */
  #waiting?: HTMLElement[];

  constructor(private readonly list: HTMLElement) {
    list.addEventListener("pointerdown", ({ button }) => {
      this.#isPressed = button === 0;
    });
    const release = () => {
      this.#isPressed = false;
      setTimeout(() => this.#waiting && this.#replace(this.#waiting));
    };
    addEventListener("pointerup", release);
    addEventListener("pointercancel", release);
  }

  /** Whether what is shown is about an older text. */
  set isBusy(isBusy: boolean) {
    this.list.ariaBusy = `${isBusy}`;
    for (const refresh of this.#refreshers) refresh();
  }

  /** Shows no errors, and `summary` in place of their count. */
  clear(summary: string): void {
    this.#refreshers = [];
    this.#replace([]);
    showSummary(summary, "");
    showTotals([]);
  }

  show({ grammar, text }: Analysis, grammarSource: Source, textSource: Source): void {
    const [faults, slips] = [grammar?.faults ?? [], text?.diagnostics ?? []];
    this.#refreshers = [];
    const entries = [
      ...faults.map((it) => this.#faultEntry(it, grammarSource)),
      ...slips.slice(0, MOST_SHOWN).map((it) => this.#slipEntry(it, textSource)),
    ];
    const invitation = element("li", "clean", "It parses. Break something, and see it mended.");
    this.#replace(entries.length > 0 ? entries : [invitation]);
    const summary = text ? slipSummary(slips.length) : faultSummary(faults);
    showSummary(summary, text && slips.length === 0 ? "clean" : "faulty");
    showTotals(slips.filter((it) => it.edits.length > 0));
  }

  #replace(entries: HTMLElement[]): void {
    this.#waiting = this.#isPressed ? entries : undefined;
    if (!this.#isPressed) this.list.replaceChildren(...entries);
  }

  #slipEntry(slip: Diagnostic, source: Source): HTMLElement {
    const repairs = element("div", "repairs");
    if (slip.edits.length > 0) {
      const { level, label, explanation } = certaintyOf(slip);
      const badge = Object.assign(element("span", `badge ${level}`, label), { title: explanation });
      repairs.append(this.#repairButton(slip, `repair ${level}`, source), badge);
    } else {
      repairs.append(element("span", "badge", "No repair is known, so this needs your own edit"));
    }
    const others = slip.sure ? [] : slip.alternatives.filter((it) => it.edits.length > 0);
    for (const other of others.slice(0, MOST_ALTERNATIVES)) {
      // Two repairs can read alike and differ only in their place.
      const choice = this.#repairButton(other, "repair", source);
      choice.append(element("small", "", " at ", this.#place(other.edits[0].start, source)));
      repairs.append(choice);
    }
    return element("li", "", this.#heading(slip, source), repairs);
  }

  #repairButton(repair: Repair, className: string, { editor, version }: Source): HTMLElement {
    const made = button(className, () => editor.apply(version, repair.edits), ...prose(repair.fix));
    this.#refreshers.push(() => {
      made.disabled = !version.allows(repair);
    });
    return made;
  }

  #faultEntry(fault: Fault, source: Source): HTMLElement {
    const heading = this.#heading(fault, source, "grammar ");
    const entry = element("li", fault.isWarning ? "warning" : "", heading);
    const remarks = fault.remarks.map((it) => `${it.line}:${it.column}  ${it.message}`);
    const details = [remarks.join("\n"), fault.help].filter(Boolean).join("\n\n");
    if (details) entry.append(element("pre", "", details));
    return entry;
  }

  #heading(remark: Remark, source: Source, prefix = ""): HTMLElement {
    const place = element("span", "place", prefix, this.#place(remark.start, source));
    const message = element("span", "message", ...prose(remark.message));
    const goTo = () => source.editor.goTo(source.version.moved(remark));
    return button("heading", goTo, place, " ", message);
  }

  #place(start: number, { editor, version }: Source): Text {
    const place = new Text();
    this.#refreshers.push(() => {
      place.data = editor.placeOf(version.moved({ start, end: start }).start);
    });
    return place;
  }
}

function showSummary(summary: string, className: string): void {
  // A screen reader speaks each change of it.
  if (byId("summary").textContent !== summary) byId("summary").textContent = summary;
  byId("summary").className = className;
}

function showTotals(repairable: readonly Diagnostic[]): void {
  const sure = repairable.filter((it) => it.sure).length;
  const guesses = repairable.length - sure;
  const guessed = `${guesses} ${guesses === 1 ? "guess" : "guesses"}`;
  byId("repair-sure").hidden = sure === 0;
  byId("repair-sure").textContent = guesses > 0 ? `Repair ${sure} sure` : "Repair all";
  byId("repair-guessed").hidden = guesses === 0;
  byId("repair-guessed").textContent = `Repair all, with ${guessed}`;
}

function slipSummary(count: number): string {
  if (count === 0) return "No syntax errors";
  return counted(count, "syntax error") + (count > MOST_SHOWN ? `, ${MOST_SHOWN} shown` : "");
}

function faultSummary(faults: readonly Fault[]): string {
  const noun = faults.every((it) => it.conflict) ? "conflict" : "error";
  return `${counted(faults.length, noun)} in the grammar`;
}
