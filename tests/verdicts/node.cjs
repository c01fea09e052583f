// Prints a line for each text on standard input: its error as a file of the given name, if it has one.
const fs = require("node:fs");
const vm = require("node:vm");

/** @type {(compile: () => unknown) => string} */
function thrown(compile) {
  try {
    compile();
    return "";
  } catch (error) {
    return error.message;
  }
}

/**
 * Node takes a `.js` file as CommonJS, or else as a module.
 * @type {(text: string) => string}
 */
function errorOfNode(text) {
  const asScript = thrown(() => vm.compileFunction(text));
  const asModule = asScript && thrown(() => new vm.SourceTextModule(text));
  return asModule && `${asScript} / as a module: ${asModule}`;
}

/**
 * TypeScript's parser lets much through that its checker then reports as bad grammar.
 * @type {(text: string, name: string) => string}
 */
function errorOfTypeScript(text, name) {
  const ts = require("typescript");
  const file = ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true);
  const describe = (it) => `${it.code} ${ts.flattenDiagnosticMessageText(it.messageText, " ")}`;
  if (file.parseDiagnostics.length > 0) return `parser: ${describe(file.parseDiagnostics[0])}`;
  const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ESNext, jsx: ts.JsxEmit.Preserve };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const program = ts.createProgram([name], { ...options, module: ts.ModuleKind.Preserve }, host);
  // These codes are about form. The others are about names and types.
  const others = [2357, 2364, 2406, 2487, 2499, 2500, 2657, 2777, 2779, 2809, 5076, 5086, 5087, 8020];
  const isOfForm = ({ code }) => code < 2000 || (code >= 17000 && code < 18046) || others.includes(code);
  const error = program.getSemanticDiagnostics(file).find(isOfForm);
  return error ? `checker: ${describe(error)}` : "";
}

const name = process.argv[2];
for (const text of fs.readFileSync(0, "utf8").split("\0").slice(0, -1)) {
  let error = "";
  const crash = thrown(() => (error = name.endsWith(".js") ? errorOfNode(text) : errorOfTypeScript(text, name)));
  console.log((crash ? `crash: ${crash}` : error).replaceAll("\n", " "));
}
