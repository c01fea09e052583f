// How sure a repair is, as the page words it.

import type { Diagnostic } from "lrmend";

export interface Certainty {
  /** Also a class of the style sheet. */
  readonly level: "sure" | "guess";
  readonly label: string;
  readonly explanation: string;
}

export function certaintyOf(slip: Diagnostic): Certainty {
  return slip.sure
    ? { level: "sure", label: "sure", explanation: "It is safe to make without looking" }
    : { level: "guess", label: "guess", explanation: "It parses, but may not be what you meant" };
}
