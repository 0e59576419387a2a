// Under `exactOptionalPropertyTypes`, `{ token: process.env.TOKEN }` compiles only if the option names `undefined`.
import { join } from "node:path";
import ts from "typescript";
import { entries } from "./support/entries.js";
import { repository } from "./support/files.js";

const dist = join(repository, "dist");

const program = ts.createProgram(
  entries.map((entry) => join(dist, entry)),
  {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts", "lib.dom.d.ts"],
    types: [],
    strict: true,
    exactOptionalPropertyTypes: true,
  },
);
const checker = program.getTypeChecker();

const isOurs = ({ declarations = [] }) => declarations.some((node) => node.getSourceFile().fileName.startsWith(dist));
const partsOf = (type) => (type.isUnion() ? type.types : [type]);
const membersOf = (type) => partsOf(type).flatMap((part) => checker.getPropertiesOfType(part).filter(isOurs));
const signaturesOf = (symbol) => checker.getNonNullableType(checker.getTypeOfSymbol(symbol)).getCallSignatures();

const isDestructured = (parameter) => parameter.startsWith("__");

/** The optional members of every parameter that holds options, in an entry's functions and in its interfaces' methods. */
function optionsOf(entry) {
  const file = checker.getSymbolAtLocation(program.getSourceFile(join(dist, entry)));
  return checker
    .getExportsOfModule(file)
    .map((alias) => (alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias))
    .flatMap((symbol) => [symbol, ...membersOf(checker.getDeclaredTypeOfSymbol(symbol))])
    .flatMap((owner) =>
      signaturesOf(owner)
        .flatMap(({ parameters }) => parameters.filter(({ name }) => /options/i.test(name) || isDestructured(name)))
        .flatMap((parameter) => membersOf(checker.getTypeOfSymbol(parameter)))
        .filter(({ flags }) => flags & ts.SymbolFlags.Optional)
        .map((option) => ({ title: `${owner.name}: ${option.name}`, option })),
    );
}

/** The type of an option that may only be left out has an `undefined` too, but one of its own. */
const takesUndefined = (option) =>
  partsOf(checker.getTypeOfSymbol(option)).some(
    (part) => part === checker.getUndefinedType() || part === checker.getUnknownType(),
  );

test("every optional option of a public function takes undefined", () => {
  const options = entries.flatMap(optionsOf);
  expect(options.map(({ title }) => title)).toEqual(
    expect.arrayContaining(["createLedger: token", "activeContracts: signal", "generate: output", "decode: dialect"]),
  );
  expect(options.flatMap(({ title, option }) => (takesUndefined(option) ? [] : [title]))).toEqual([]);
});
