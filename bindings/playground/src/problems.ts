// The entries of the list of errors.

import type { Diagnostic, Remark, Repair } from "lrmend";
import type { Fault, Span } from "./analysis.js";
import { button, element, prose } from "./dom.js";

const MOST_ALTERNATIVES = 2;

export function slipEntry(
  slip: Diagnostic,
  select: (span: Span) => void,
  choose: (repair: Repair) => void,
  placeOf: (offset: number) => string,
): HTMLElement {
  const entry = element("li", "", heading(slip, select));
  if (slip.edits.length === 0) return entry;
  const best = button("repair best", () => choose(slip), ...prose(slip.fix));
  // Two repairs can read alike and differ only in their place.
  const others = slip.alternatives.slice(0, slip.sure ? 0 : MOST_ALTERNATIVES).map((other) => {
    const place = element("small", "", ` at ${placeOf(other.edits[0]?.start ?? slip.start)}`);
    return button("repair", () => choose(other), ...prose(other.fix), place);
  });
  entry.append(element("div", "repairs", best, certainty(slip.sure), ...others));
  return entry;
}

export function faultEntry(fault: Fault, select: (span: Span) => void): HTMLElement {
  const entry = element("li", fault.isWarning ? "warning" : "", heading(fault, select, "grammar "));
  const remarks = fault.remarks.map((it) => `${it.line}:${it.column}  ${it.message}`);
  const details = [remarks.join("\n"), fault.help].filter(Boolean).join("\n\n");
  if (details) entry.append(element("pre", "", details));
  return entry;
}

function heading(remark: Remark, select: (span: Span) => void, source = ""): HTMLElement {
  const place = element("span", "place", `${source}${remark.line}:${remark.column}`);
  const message = element("span", "message", ...prose(remark.message));
  return button("heading", () => select(remark), place, " ", message);
}

function certainty(isSure: boolean): HTMLElement {
  const badge = element("span", isSure ? "badge sure" : "badge", isSure ? "sure" : "best guess");
  badge.title = isSure ? "It clearly beats every other repair" : "Another may be what you meant";
  return badge;
}
