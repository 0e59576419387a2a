import { readModel } from "../../build/models.js";
import { damlYaml, project, scratch } from "../support/files.js";

const fields = `
    a : Party
    b : Party
    authority : Party
    many : [Party]
    perhaps : Optional Party
    perhapsMany : Optional [Party]
    team : Set.Set Party
    some : NonEmpty Party
    pair : (Party, Int)
    pairs : [(Party, Party)]
    leg : Leg Party
    legs : [Leg Party]
    either : Either Party Party`;

async function moduleOf(body, { imports = "", top = "" } = {}) {
  const Main = `module Main where
import qualified DA.Set as Set
import DA.NonEmpty (NonEmpty)
import DA.Optional
${imports}
data Leg p = Leg with payer : p; backers : [p]
template T
  with${fields}
  where
${body.replace(/^/gm, "    ")}
${top}
`;
  const { packages } = await readModel(scratch(project(".", damlYaml("demo", "1.0.0"), { Main })));
  return packages.find(({ name }) => name === "demo").modules[0];
}

const shown = (clause) => clause.fields?.map((field) => field.replace(/^this\./, "")).join(" ");
const observersOf = async (body, more) => shown((await moduleOf(`signatory a\n${body}`, more)).templates[0].observers);
const controllersIn = ({ choices }) => shown(choices.find(({ name }) => name === "Go").controllers);

test.each([
  ["", ""],
  ["observer a, b, a\nobserver many", "a b many"],
  ["observer\n  a,\n  (b) -- a comment", "a b"],
  ["observer perhaps, team, some", "perhaps team.map some.hd some.tl"],
  ["observer this.leg.payer, leg.backers, pair._1", "leg.payer leg.backers pair._1"],
  ["observer a :: [b] ++ many <> leg.backers", "a b many leg.backers"],
  ["observer Some a, ([] : [Party])", "a"],
  ["observer optionalToList perhaps ++ fromOptional [] perhapsMany", "perhaps perhapsMany"],
  ["observer optional [] pure perhaps, catOptionals [Some b]", "perhaps b"],
  ["observer map (.payer) legs, concatMap (\\l -> l.backers) legs", "legs.payer legs.backers"],
  ["observer Set.toList $ team, concat [many, toParties b]", "team.map many b"],
  ["observer map snd pairs, fst pair", "pairs._2 pair._1"],
  ["observer Set.insert a $ Set.union team (Set.singleton b)", "a team.map b"],
  ["observer signatory this", "a"],
  ["observer b\nlet helper b = b", "b"],
])("%j is plain", async (body, expected) => expect(await observersOf(body)).toBe(expected));

test.each([
  ["observer if True then a else b"],
  ["observer a, head many"],
  ["observer filter (/= a) many"],
  ["observer fromOptional a perhaps"],
  ["observer fromOptional [a] perhapsMany"],
  ["observer map (\\_ -> a) many"],
  ["observer concatMap (\\_ -> signatory this) many"],
  ["observer [p | p <- many, p /= a]"],
  ["observer leg . payer"],
  ["observer leg.virtual"],
  ["observer leg", { top: "instance IsParties (Leg Party) where toParties _ = []" }],
  ["observer either"],
  ["observer Other.a"],
  ["observer b\nlet b = a"],
  ["let\n  c = a\n  (b, d) = (c, c)\nobserver b"],
  ["let { c = a; b = a }\nobserver b"],
  ["let Leg {..} = leg\nobserver b"],
  ["let Leg with payer = b = leg\nobserver b"],
  ["let this = leg\nobserver this.a"],
  ["let concat _ = []\nobserver concat [many]"],
  ["observer b", { top: "b = 1" }],
  ["observer everyone", { top: "everyone : [Party]\neveryone = []" }],
  ["observer [a] ++ many", { imports: "import Prelude hiding ((++))" }],
  ["observer signatory this", { imports: "import Prelude hiding (HasSignatory(..))" }],
  ["observer toList team"],
  ["observer Set.delete a team"],
  ["observer concatMap (Set.toList) (map (Set.insert a) [team])"],
  ["observer map fst pairs\nlet fst = snd"],
  ["observer map (\\fst -> fst pair) [snd]"],
  ["observer union many [a]", { imports: "import DA.List" }],
  ["observer (leg with payer = a).payer"],
  ["observer let Leg {..} = leg in payer"],
])("%j is unknown", async (body, more = {}) => expect(await observersOf(body, more)).toBeUndefined());

test.each([
  ["controller a, next\n  do pure ()", "a arg.next"],
  ["controller b do pure ()", "arg.b"],
  ["controller this.b, arg.next\n  do pure ()", "b arg.next"],
  ["observer a\n  controller authority\n  do pure ()", "authority"],
  ["where\n    controller a,\n      authority\n    observer many\n  do pure ()", "a authority"],
  ["where { controller a; observer many }\n  do pure ()", "a"],
  ["controller signatory this, observer this\n  do pure ()", "a many"],
  ["controller a\n  do\n    let a = next\n    pure ()", "a"],
  ["controller a\n  do pure ()\n    where a = next", undefined],
  ["controller pick a next\n  do pure ()", undefined],
])("the choice with %j", async (rest, expected) => {
  const body = `signatory a\nobserver many\nchoice Go : ()\n  with\n    next : Party\n    b : Party\n  ${rest}`;
  expect(controllersIn((await moduleOf(body)).templates[0])).toBe(expected);
});

test("the controller of a `can` block observes, and does not see the choice's fields", async () => {
  const body = "signatory a\ncontroller b can\n  Go : ()\n    with b : Party\n    do pure ()";
  const [template] = (await moduleOf(body)).templates;
  expect([shown(template.observers), controllersIn(template)]).toEqual(["b", "b"]);
});

test.each([
  ["(view this).payer, next", "view.payer arg.next"],
  ["holder this", undefined],
  ["signatory this", undefined],
  ["payer", undefined],
])("an interface's choice with %j", async (clause, expected) => {
  const top = `interface I where
  viewtype Leg Party
  holder : Party
  choice Go : () with next : Party
    controller ${clause}
    do pure ()`;
  expect(controllersIn((await moduleOf("signatory a", { top })).interfaces[0])).toBe(expected);
});

test("a clause that nests without end is unknown, and overflows no stack", async () => {
  expect(await observersOf(`observer ${"(".repeat(20_000)}a${")".repeat(20_000)}`)).toBeUndefined();
});
