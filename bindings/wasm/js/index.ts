// Parsers that repair syntax errors and keep every character. All offsets index the string, so they
// count UTF-16 units.

export type { Diagnostic, Edit, GrammarFault, Remark, Repair } from "./diagnostics.js";
export { GrammarError } from "./diagnostics.js";
export { Document } from "./document.js";
export type { GrammarOptions, Language, ParseOptions } from "./grammar.js";
export { Grammar, languages, parse } from "./grammar.js";
export { Node } from "./node.js";
export { Parse } from "./parse.js";
export type { Capture, Directive, RewriteOptions, Rewritten, Skipped, Span } from "./search.js";
export { Match, Pattern, Query, QueryError, Rewrite } from "./search.js";
