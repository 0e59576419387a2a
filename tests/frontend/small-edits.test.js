// After one small edit, each declaration and field is still in the model, or there is a diagnostic.
// For a long run: SEEDS=200000 npm test -- small-edits
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { lowerPackage } from "../../dist/frontend/daml/lower-package.js";
import { parseModule } from "../../dist/frontend/daml/parser.js";
import { standardPackages } from "../../dist/frontend/standard/packages.js";
import { lookupThrough } from "../../dist/ir/traverse.js";
import { Random } from "../../dist/runtime/core/random.js";
import { read, repository } from "../support/files.js";
import { smallEdits } from "./small-edits.js";

/** Each kind of declaration, after each kind of item that is skipped. */
const everything = `module Harbour where
import DA.List (sort)
data Berth = Berth with
    length : Int
    depth, width : Decimal
    neighbours : [(Text, Optional Int)]
fee : Berth -> Int
fee berth = berth.length * rate
  where rate = 3
data Tide = Ebb | Flood
  deriving (Eq, Show)
newtype Tonnes = Tonnes Decimal
instance Show Tonnes where
  show (Tonnes n) = show n
type Manifest = [Text]
class Floats a where
  draught : a -> Int
data Cargo
  = Bulk with
      weight : Tonnes
  | Crates with
      count : Int
      label : Text
  | Ballast
infixl 5 <+>
type Pair a = (a, a)
a <+> b
  | a > b = a
  | otherwise = b
data Buoy = Buoy { colour : Text, lit : Bool }
deriving instance Eq Buoy
data View = View with master : Party
launch = do
  let crew = 4
  pure crew
exception Aground with
    sandbank : Text
  where
    message sandbank
interface Vessel where
  viewtype View
  flag : Text
  nonconsuming choice Hail : Text
    with
      caller : Party
    controller caller
    do pure (flag this)
  speed : Int -> Int
  choice Scuttle : ()
    controller (view this).master
    do pure ()
template Tug
  with
    master : Party
    horsepower : Int
  where
    signatory master
    key (master, horsepower) : (Party, Int)
    maintainer key._1
    let strong = horsepower > 900
    choice Tow : ContractId Tug
      with
        barge : Text
        miles : Int
      controller master
      do
        create this with horsepower = horsepower - miles
    interface instance Vessel for Tug where
      view = View master
      flag = "NL"
      speed = identity
    controller master can
      Refuel : ()
        with litres : Int
        do pure ()
      nonconsuming Sound : Int
        do pure 1
    ensure strong
template Pilot with pilot : Party where
  signatory pilot
data Log = Log with
  entry : Text
  hour : Time
`;

const known = { lookup: lookupThrough((key) => standardPackages.get(key)), leftOut: () => undefined };

/** Each name in the model, as often as it is there. */
function namesIn({ types, synonyms, templates, interfaces }) {
  const names = (items) => items.map(({ name }) => name);
  return [
    ...types.flatMap(({ name, members }) => [...(name.includes(".") ? [] : [name]), ...names(members)]),
    ...names(synonyms),
    ...[...templates, ...interfaces].flatMap(({ name, choices, key, view, implements: implemented = [] }) => [
      `contract ${name}`,
      ...names(choices).map((choice) => `choice ${choice}`),
      ...names(implemented).map((target) => `instance of ${target}`),
      ...(key ? ["key"] : []),
      ...(view?.kind === "reference" ? ["view"] : []),
    ]),
  ];
}

function lower(text) {
  const module = parseModule("Sample.daml", text, { macros: {}, extensions: [] });
  const context = { packageKey: "sample", lf: "2.dev", dependencies: [], missing: [], known, infersSerializable: true };
  const { modules, diagnostics, leftOut } = lowerPackage({ ...context, modules: [module], onDisk: false });
  // The loader makes a warning of each type that is left out.
  const warnings = [...leftOut.values()].map(({ diagnostic }) => diagnostic);
  return { names: modules.flatMap(namesIn), diagnostics: [...diagnostics, ...warnings] };
}

const files = ["tests/cases", "sample-projects"].flatMap((folder) =>
  readdirSync(join(repository, folder), { recursive: true })
    .filter((path) => path.endsWith(".daml") && !path.includes("node_modules"))
    .sort()
    .map((path) => read(repository, folder, path)),
);
// A line that is joined to a comment is commented out, which is no slip of the parser's.
const samples = [everything, ...files.map((text) => text.replace(/\{-[^]*?-\}| *--.*/g, ""))]
  .map((text) => ({ lines: text.trimEnd().split("\n"), ...lower(text) }))
  .filter(({ diagnostics }) => diagnostics.length === 0);

function lostNames(before, after) {
  const left = [...after];
  return before.filter((name) => !left.includes(name) || !left.splice(left.indexOf(name), 1));
}

test("the samples are sound", () => {
  expect(lower(everything).diagnostics).toEqual([]);
  expect(samples.length).toBeGreaterThan(20);
});

test.each(Object.keys(smallEdits))("nothing vanishes without a word after you %s", (name) => {
  const losses = new Set();
  let reported = 0;
  for (let seed = 0; seed < Number(process.env.SEEDS ?? 200); seed++) {
    const random = new Random(seed);
    const { lines, names } = random.below(2) ? samples[0] : random.pick(samples);
    const at = random.pick([...lines.keys()].filter((index) => lines[index].trim()));
    const edited = smallEdits[name](lines, at, random);
    const { names: left, diagnostics } = lower(`${edited.join("\n")}\n`);
    if (diagnostics.some(({ line, column }) => line > 0 && column > 0)) reported++;
    else if (lostNames(names, left).length > 0)
      losses.add(
        `${JSON.stringify(edited.slice(Math.max(0, at - 1), at + 2).join("\n"))} loses ${lostNames(names, left)}`,
      );
  }
  expect([...losses]).toEqual([]);
  expect(reported).toBeGreaterThan(0);
});
