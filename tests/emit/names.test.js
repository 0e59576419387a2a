// No Daml name or comment may break the output.
import { sample } from "../../dist/runtime/testing.js";
import { damlYaml, project, read } from "../support/files.js";
import { compile, errorsOf, generateFrom, outline } from "../support/generated.js";
import { runScript, tsc, typeErrors } from "../support/processes.js";

const modules = {
  "A.B": "data Same = Same with dotted : Int",
  A_B: "data Same = Same with underscored : Int",
  "Café'": "data Größe = Größe with été : Int; 𐐨 : Bool\ndata Élan = Über | Æther",
  Main: `
import qualified A.B
import qualified A_B
import Café'
data Object = Object with
  __proto__ : Optional Text
  constructor : Optional Text
  toString : Int
  tare' : Int
  delete : Bool
  function : A.B.Same
  new : A_B.Same
data Map = Map with object : Object; size : Größe; élan : Élan
data Array new string daml = Array with a : new; b : [string]; c : daml
data Promise = Promise | Symbol1 | Error
data Same = Same {}
data Circle = Circle with radius : Int
data Shape = Circle1 Circle | Shape with inner : Optional Shape; circle : Circle | Größe1 with size : Größe
data Figure = Circle2 | Map with map : Map
-- | Ends */ early, and @ts-expect-error
--   * a list
--   /// <reference path="nowhere" /> \u2028 export const injected = 1
{-| @internal @deprecated */ -}
template Record with p : Party where
  signatory p
  choice Function : Array Int Text Bool with exports : Int controller p do undefined
data RecordInterface = RecordInterface {}`,
};

test.each(["esm", "cjs", "both"])("hostile names load and compile as %s", async (module) => {
  const { folder, install } = await generateFrom(project(".", damlYaml("demo"), modules), { module });
  const script = `
    import * as pkg from "@daml.js/model/demo";
    console.log(Object.keys(pkg.Main).sort().join());`;
  expect(await runScript(install(), "main.js", script)).toBe(
    "Array,Circle,Figure,Function,Map,Object,Promise,Record,RecordInterface,Same,Shape",
  );
  for (const version of [5, 7]) expect(await tsc(folder, ["out"], { version })).toBe("");
});

test("fields keep their mangled names, and inherited ones are read as absent", async () => {
  const { Main, module } = await compile(modules);
  const json = JSON.parse(
    '{"__proto__":"x","toString":"1","tare$u0027":"2","delete":true,"function":{"dotted":"3"},"new":{"underscored":"4"}}',
  );
  const value = Main.Object.decode(json);
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(JSON.parse(JSON.stringify(Main.Object.encode(value)))).toEqual(
    JSON.parse(JSON.stringify({ ...json, constructor: null })),
  );
  expect(
    Object.entries(Main.Object.decode(JSON.parse(JSON.stringify(json).replace('"__proto__":"x",', ""))))[0],
  ).toEqual(["__proto__", null]);
  expect(outline((await module("demo-1.0.0", "Caf$u00e9$u0027")).Gr$u00f6$u00dfe)).toBe(
    "record $u00e9t$u00e9: Int, $U00010428: Bool",
  );
  expect(Main.Map.decode(Main.Map.encode(sample(Main.Map)))).toEqual(sample(Main.Map));
});

test("a constructor's record does not hide a type of its name", async () => {
  const snippet = `
    import type { Figure, Map, Shape } from "@daml.js/model/demo/Main";
    same<Figure.Map["map"], Map>(true);
    same<Shape.Shape["inner"], Shape | null>(true);`;
  expect(await typeErrors((await compile(modules)).install(), snippet)).toBe("");
});

test("a doc comment stays a comment", async () => {
  const source =
    "-- | Ends */ export const injected = 1; /*\n-- @ts-expect-error\n-- /\n-- * item\n-- \u2028 more\ndata T = T {}";
  const { out, folder } = await compile(source);
  const declarations = read(out, "demo-1.0.0/lib/Main/module.d.ts");
  expect(declarations.replace(/\/\*\*[^]*?\*\//g, "")).not.toContain("injected");
  expect(declarations).toContain("\\@ts-expect-error");
  expect(await tsc(folder, ["out"], { version: 7 })).toBe("");
});

test("a child module hides a type of its name only in the tree, with a warning", async () => {
  const { load, Main, warnings, folder } = await compile({
    Main: "data Child = Child {}",
    "Main.Child": "data T = T {}",
  });
  expect(Object.keys((await load("demo-1.0.0/lib/index.js")).Main.Child)).toEqual(["T"]);
  expect(Main.Child.decode({})).toEqual({});
  expect(warnings).toMatchObject([{ code: "NAME_CLASH" }]);
  expect(await tsc(folder, ["out"], { version: 7 })).toBe("");
});

test("modules whose names differ only in case are refused", async () => {
  const files = {
    "daml.yaml": damlYaml("demo"),
    "one.daml": "module Api.A where\ndata T = T {}",
    "two.daml": "module API.B where\ndata T = T {}",
  };
  expect(await errorsOf(generateFrom(files))).toMatchObject([
    { code: "NAME_CLASH", message: expect.stringContaining("API and Api") },
  ]);
});

test("a package named runtime does not take the runtime's place", async () => {
  const { out } = await generateFrom(project(".", damlYaml("runtime"), { Main: "data T = T {}" }));
  expect(JSON.parse(read(out, "package.json")).exports).toMatchObject({
    "./runtime": "./runtime/index.js",
    "./runtime-1.0.0": "./runtime-1.0.0/lib/index.js",
  });
});
