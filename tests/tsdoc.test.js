// Every public function says in the editor what it does, with an example.
import { join } from "node:path";
import { ts } from "ts-morph";
import { entries } from "./support/entries.js";
import { repository } from "./support/files.js";

const pathOf = (entry) => join(repository, "dist", entry);

const program = ts.createProgram(entries.map(pathOf), {
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
});
const checker = program.getTypeChecker();

const isOurs = ({ declarations = [] }) =>
  declarations.some((node) => node.getSourceFile().fileName.startsWith(pathOf("")));
const isFunction = (symbol) => checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0;

/** Users do not call the members of these: the package does, as with a listener among the options, or another tool. */
const isCalledByOthers = (name) =>
  /(Options|Listeners?|Handlers|Simulation|Provider|Signer|Plugin|^StandardSchema)$/.test(name);

/** The functions of an entry by name, with the methods of its interfaces. */
function functionsOf(entry) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(entry))));
  return exported.flatMap((alias) => {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const own = symbol.flags & ts.SymbolFlags.Value && isFunction(symbol) ? [[alias.name, symbol]] : [];
    const hasMethods =
      symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class) && !isCalledByOthers(alias.name);
    const members = hasMethods ? [...symbol.members.values()] : [];
    const methods = members.filter((member) => /^[a-z]/.test(member.name) && isOurs(member) && isFunction(member));
    return [...own, ...methods.map((method) => [`${alias.name}.${method.name}`, method])];
  });
}

const isDocumented = (symbol) =>
  symbol.getDocumentationComment(checker).length > 0 &&
  symbol.getJsDocTags(checker).some(({ name, text }) => name === "example" && text);

test.each(entries)("each function of %s has a comment with an example", (entry) => {
  const functions = functionsOf(entry);
  expect(functions.length).toBeGreaterThan(0);
  expect(functions.flatMap(([name, symbol]) => (isDocumented(symbol) ? [] : [name]))).toEqual([]);
});
