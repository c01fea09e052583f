// Joins the editors, the search, the list of errors, the tree, the worker, the drafts and the address.

import type { Diagnostic } from "lrmend";
import { Analyser } from "./analyser.js";
import type { Analysis, Span } from "./analysis.js";
import { byId, once } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { MOST_SHOWN, Problems } from "./problems.js";
import type { Question } from "./search.js";
import { SearchBar } from "./search-bar.js";
import { type Choice, example, fromFragment, isChoice, type State, toFragment } from "./state.js";
import { TreeView } from "./tree.js";
import type { Version } from "./version.js";

interface Request {
  /** Counts the requests. */
  readonly number: number;
  readonly state: State;
  readonly question?: Question;
  readonly text: Version;
  readonly grammar: Version;
}

/** Picks the errors whose repairs are to be made. */
type Command = (slips: readonly Diagnostic[], text: Version) => readonly Diagnostic[];

/** Marks an entry of the browser's history whose link the page has made from its own drafts. */
const OWN_LINK = "own link";

let language: Choice = "python";
let asked: Request | undefined;
/** The answers to requests before this one are about other drafts. */
let firstOfDrafts = 0;
let answered: { readonly request: Request; readonly slips: readonly Diagnostic[] } | undefined;
/** A command that waits for the errors of the text that it was given in. */
let waiting: { readonly command: Command; readonly number: number } | undefined;
let addressTimer: ReturnType<typeof setTimeout> | undefined;

const radios = [...byId("languages").querySelectorAll("input")];
const drafts = await Drafts.open(() =>
  notify("This browser has not saved your work. Copy the link or the text to keep it."),
);
const analyser = new Analyser<Request>(show, showFailure);
const problems = new Problems(byId("problems"));
const grammarEditor = new Editor(byId("grammar-pane"), "Grammar", { onChange: edited });
const textEditor = new Editor(byId("text-pane"), "Text", {
  onChange: edited,
  onCursor: (offset) => tree.follow(offset),
  onRepairKey: () => repair(nearestTo(textEditor.cursor, textEditor.version)),
});
const searchBar = new SearchBar(textEditor, analyse);
const tree = new TreeView(byId("tree"), {
  onVisit: (span) => textEditor.shade(span),
  onOpen: (span) => textEditor.select(span),
});

/** Shows the drafts of a language. It gives way, and says no, if another is chosen meanwhile. */
async function choose(choice: Choice): Promise<boolean> {
  for (const radio of radios) radio.checked = radio.value === choice;
  firstOfDrafts = Number.POSITIVE_INFINITY;
  answered = waiting = undefined;
  problems.clear("Parsing…");
  problems.isBusy = true;
  tree.clear();
  searchBar.clear();
  const examples = example(choice);
  const [text, grammar] = await Promise.all([
    drafts.get(choice, examples.text, textEditor.extensions),
    choice === "own" && drafts.get("grammar", examples.grammar, grammarEditor.extensions),
  ]);
  if (!radios.some((it) => it.checked && it.value === choice)) return false;
  drafts.language = language = choice;
  byId("grammar-pane").hidden = !grammar;
  if (grammar) grammarEditor.load(grammar, examples.grammar);
  textEditor.load(text, examples.text);
  firstOfDrafts = analyse().number;
  return true;
}

function analyse(): Request {
  const [text, grammar] = [textEditor.version, grammarEditor.version];
  const state = {
    language,
    text: `${text.doc}`,
    grammar: language === "own" ? `${grammar.doc}` : "",
  };
  asked = { number: (asked?.number ?? 0) + 1, state, text, grammar, question: searchBar.question };
  byId("share").textContent = "Copy link";
  problems.isBusy = true;
  analyser.request(asked);
  return asked;
}

function edited(): void {
  notify("");
  analyse();
  updateAddressSoon();
}

function show(analysis: Analysis, request: Request): void {
  if (request.number < firstOfDrafts) return;
  const { grammar, text } = analysis;
  const slips = text?.diagnostics ?? [];
  answered = { request, slips };

  if (grammar) grammarEditor.showFaults(request.grammar, grammar.colours, grammar.faults);
  textEditor.showSlips(request.text, text?.colours, slips.slice(0, MOST_SHOWN));
  searchBar.show(text?.found, request.text, request === asked);
  if (text) tree.show(text.rows, request.text);
  else tree.hide();
  tree.follow(textEditor.cursor);
  problems.show(
    analysis,
    { editor: grammarEditor, version: request.grammar },
    { editor: textEditor, version: request.text },
  );
  problems.isBusy = request !== asked;
  runWaitingCommand();
}

function showFailure(why: string): void {
  notify(`The parser has stopped: ${why}. The next edit starts it again.`);
  answered = waiting = undefined;
  problems.clear("Not parsed");
  searchBar.clear();
}

function repair(command: Command): void {
  waiting = { command, number: asked?.number ?? 0 };
  notify("The repair will be made as soon as the text is parsed.");
  runWaitingCommand();
}

function runWaitingCommand(): void {
  if (!waiting || !answered || answered.request.number < waiting.number) return;
  const { text } = answered.request;
  const repairable = answered.slips.filter((it) => it.edits.length > 0);
  const chosen = waiting.command(repairable, text);
  const edits = chosen.filter((it) => text.allows(it)).flatMap((it) => it.edits);
  waiting = undefined;
  if (edits.length > 0) textEditor.apply(text, edits);
  else if (chosen.length > 0) notify("The repair was not made, as its text has since changed.");
  else notify("There is no such repair to make.");
}

function nearestTo(cursor: number, version: Version): Command {
  return (slips, text) => {
    const offset = text.before(version.changes.mapPos(cursor));
    const distance = ({ start, end }: Span) => Math.max(start - offset, offset - end, 0);
    return slips.toSorted((a, b) => distance(a) - distance(b)).slice(0, 1);
  };
}

function notify(message: string): void {
  byId("notice").textContent = message;
  byId("notice").hidden = !message;
}

function updateAddressSoon(): void {
  clearTimeout(addressTimer);
  addressTimer = setTimeout(updateAddress, 300);
}

/** Says whether the state fits in a link. */
async function updateAddress(): Promise<boolean> {
  const fragment = asked ? await toFragment(asked.state) : null;
  history.replaceState(OWN_LINK, "", `#${fragment ?? ""}`);
  return fragment !== null;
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

/** A link's texts replace the drafts of its language, as edits that can be undone. */
async function open(fragment: string): Promise<void> {
  clearTimeout(addressTimer);
  const linked = fragment ? await fromFragment(fragment) : null;
  const last = drafts.language;
  if (!(await choose(linked?.language ?? (isChoice(last) ? last : language)))) return;
  if (!linked)
    return notify(fragment && "This link is damaged or cut short, so it was not opened.");
  history.replaceState(OWN_LINK, "");
  const replaced = [
    textEditor.replace(linked.text),
    language === "own" && grammarEditor.replace(linked.grammar),
  ];
  if (replaced.includes(true)) notify("The link has replaced your draft. Undo brings that back.");
}

addEventListener("hashchange", () => open(location.hash.slice(1)));
byId("share").addEventListener("click", share);
for (const [id, command] of Object.entries<Command>({
  "repair-sure": (slips) => slips.filter((it) => it.sure),
  "repair-guessed": (slips) => slips,
})) {
  byId(id).addEventListener(
    "click",
    once(() => repair(command)),
  );
}
byId("show-help").addEventListener("click", () => (byId("help") as HTMLDialogElement).showModal());
for (const radio of radios) {
  radio.addEventListener("change", async () => {
    notify("");
    if (await choose(radio.value as Choice)) updateAddressSoon();
  });
}
// On a return to the page, the drafts may be newer than the link. Chromium drops an entry's mark if
// the address changes during a reload.
const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
const isReturn = history.state === OWN_LINK || navigation?.type === "reload";
await open(isReturn && drafts.wereShown ? "" : location.hash.slice(1));
