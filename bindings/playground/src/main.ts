// Joins the editors, the list of errors, the tree, the worker and the address.

import type { Diagnostic, Edit, Repair } from "lrmend";
import { Analyser } from "./analyser.js";
import type { Analysis, Span } from "./analysis.js";
import { byId, counted, element } from "./dom.js";
import { Editor } from "./editor.js";
import { faultEntry, slipEntry } from "./problems.js";
import { type Choice, example, fromFragment, type State, toFragment } from "./state.js";
import { TreeView } from "./tree.js";

/** More errors than this are counted, and not shown. */
const MOST_SHOWN = 100;

let state: State;
/** The state that the errors and the tree belong to. Their offsets are good for no other. */
let analysed: State | undefined;
let slips: readonly Diagnostic[] = [];
let addressTimer: ReturnType<typeof setTimeout> | undefined;
/** What was written in the languages that are not shown. */
const drafts = new Map<Choice, State>();

const radios = [...byId("languages").querySelectorAll("input")];
const analyser = new Analyser(show, showFailure);
const grammarEditor = new Editor(byId("grammar"), "Grammar", { onChange: edited });
const textEditor = new Editor(byId("text"), "Text", {
  onChange: edited,
  onCursor: ifAnalysed((offset) => tree.follow(offset)),
  onRepairKey: repairNearest,
});
const select = ifAnalysed((span: Span) => textEditor.select(span));
const apply = ifAnalysed((edits: readonly Edit[]) => textEditor.apply(edits));
const tree = new TreeView(byId("tree"), {
  onVisit: (row) => textEditor.shade(analysed === state ? row : null),
  onOpen: select,
});

function ifAnalysed<T>(action: (argument: T) => void): (argument: T) => void {
  return (argument) => analysed === state && action(argument);
}

function repairNearest(offset: number): void {
  const distance = ({ start, end }: Span) => Math.max(start - offset, offset - end, 0);
  const [nearest] = slips
    .filter((it) => it.edits.length > 0)
    .sort((a, b) => distance(a) - distance(b));
  if (nearest) apply(nearest.edits);
}

function load({ language, text, grammar }: State): void {
  for (const radio of radios) radio.checked = radio.value === language;
  byId("grammar-pane").hidden = language !== "own";
  grammarEditor.load(grammar);
  textEditor.load(text);
  analyse(language);
}

function analyse(language: Choice): void {
  state = { language, text: textEditor.text, grammar: grammarEditor.text };
  drafts.set(language, state);
  byId("share").textContent = "Copy link";
  byId("problems").ariaBusy = "true";
  analyser.request(state);
}

function edited(): void {
  analyse(state.language);
  remember();
}

/** Keeps the state in the address, so that a reload loses nothing. */
function remember(): void {
  notify("");
  clearTimeout(addressTimer);
  addressTimer = setTimeout(updateAddress, 300);
}

async function updateAddress(): Promise<boolean> {
  const fragment = await toFragment(state);
  history.replaceState(null, "", `#${fragment ?? ""}`);
  return fragment !== null;
}

function show({ grammar, text }: Analysis): void {
  analysed = state;
  slips = text?.diagnostics ?? [];
  const shown = slips.slice(0, MOST_SHOWN);
  const choose = (repair: Repair) => apply(repair.edits);
  const selectInGrammar = ifAnalysed((span: Span) => grammarEditor.select(span));

  grammarEditor.show(grammar.colours, grammar.faults);
  textEditor.show(text?.colours ?? [], shown, shown, choose);
  tree.show(text?.rows ?? []);
  tree.follow(textEditor.cursor);

  const entries = [
    ...grammar.faults.map((it) => faultEntry(it, selectInGrammar)),
    ...shown.map((it) => slipEntry(it, select, choose, (offset) => textEditor.placeOf(offset))),
  ];
  const invitation = element("li", "clean", "It parses. Break something, and see it mended.");
  byId("problems").replaceChildren(...(entries.length > 0 ? entries : [invitation]));
  byId("problems").ariaBusy = "false";
  byId("summary").textContent = summary({ grammar, text });
  byId("summary").className = text && slips.length === 0 ? "clean" : "faulty";
  byId("repair-all").hidden = !slips.some((it) => it.edits.length > 0);
}

function showFailure(why: string): void {
  notify(`The parser has stopped: ${why}. The next edit starts it again.`);
  byId("summary").textContent = "Not parsed";
  byId("summary").className = "faulty";
}

function summary({ grammar: { faults }, text }: Analysis): string {
  if (!text) {
    const noun = faults.every((it) => it.conflict) ? "conflict" : "error";
    return `${counted(faults.length, noun)} in the grammar`;
  }
  const count = text.diagnostics.length;
  if (count === 0) return "No errors";
  return counted(count, "error") + (count > MOST_SHOWN ? `, ${MOST_SHOWN} shown` : "");
}

function notify(message: string): void {
  byId("notice").textContent = message;
  byId("notice").hidden = !message;
}

async function share(): Promise<void> {
  if (!(await updateAddress())) return notify("The text is too long for a link.");
  try {
    await navigator.clipboard.writeText(location.href);
    byId("share").textContent = "Copied";
  } catch {
    notify("The link could not be copied. It is in the address bar.");
  }
}

async function openAddress(): Promise<void> {
  const fragment = location.hash.slice(1);
  const linked = fragment ? await fromFragment(fragment) : example("python");
  notify(linked ? "" : "This link is damaged or cut short, so here is an example instead.");
  load(linked ?? example("python"));
}

await openAddress();
addEventListener("hashchange", openAddress);
byId("share").addEventListener("click", share);
byId("repair-all").addEventListener("click", () => apply(slips.flatMap((it) => it.edits)));
byId("reset").addEventListener("click", () => {
  // As edits, so that they can be undone.
  const { grammar, text } = example(state.language);
  grammarEditor.replace(grammar);
  textEditor.replace(text);
});
for (const radio of radios) {
  radio.addEventListener("change", () => {
    const language = radio.value as Choice;
    load(drafts.get(language) ?? example(language));
    remember();
  });
}
