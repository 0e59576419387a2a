// Users' programs depend on these names. A snapshot may gain a name, and never lose one.
import { join } from "node:path";
import { createProgram } from "../dist/cli/main.js";
import { entries } from "./support/entries.js";
import { read, repository, scratch } from "./support/files.js";
import { generateIn } from "./support/generated.js";
import { tsc } from "./support/processes.js";

/** The names that a declaration file exports, types too. */
async function exportsOf(files) {
  const { ts } = await import("ts-morph");
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const namesIn = (file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file))).map(({ name }) => name);
  return Object.fromEntries(files.map((file) => [file.slice(repository.length), namesIn(file).sort().join(" ")]));
}

test("commands and flags", () => {
  const { commands } = createProgram([]);
  expect(
    Object.fromEntries(
      commands.map((command) => [command.name(), [command.usage(), ...command.options.map(({ flags }) => flags)]]),
    ),
  ).toMatchSnapshot();
});

test("the package, its functions and the runtime", async () => {
  const { bin, exports } = JSON.parse(read(repository, "package.json"));
  const files = entries.map((path) => join(repository, "dist", path));
  expect({ bin: Object.keys(bin), exports: Object.keys(exports), ...(await exportsOf(files)) }).toMatchSnapshot();
});

test("generated paths, names and members", async () => {
  const { out, module, folder } = await generateIn(scratch(), {
    config: join(repository, "sample-projects/daml-codegen.yaml"),
    output: "out",
  });
  const [{ Dock }, { Pass }, { Contents, Speed, Address }] = [
    await module("bike-hire-1.0.0", "BikeHire"),
    await module("tickets-api-1.0.0", "Tickets.Api"),
    await module("parcels-1.0.0", "Parcels"),
  ];
  const values = {
    record: Address,
    variant: Contents,
    enum: Speed,
    template: Dock,
    choice: Dock.Restock,
    interface: Pass,
    interfaceChoice: Pass.Present,
  };
  expect(
    Object.fromEntries(Object.entries(values).map(([kind, value]) => [kind, Object.keys(value).sort().join(" ")])),
  ).toMatchSnapshot();
  expect(Object.keys(JSON.parse(read(out, "package.json")).exports)).toMatchSnapshot();
  for (const version of [5, 7]) expect(await tsc(folder, ["out"], { version })).toBe("");
});
