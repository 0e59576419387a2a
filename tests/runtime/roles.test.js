import { compile, failurePath } from "../support/generated.js";
import { read, writeFiles } from "../support/files.js";
import { tsc } from "../support/processes.js";

const model = `module Main where
import DA.Set (Set)
data Leg = Leg with payer : Party; backer : Optional Party
data Held = Held with holder : Party
interface Holding where
  viewtype Held
  choice Pass : () with to : Party
    controller (view this).holder, to
    do pure ()
template Deal
  with
    broker : Party
    legs : [Leg]
    auditors : Set Party
    fee : Decimal
  where
    signatory broker, map (.payer) legs
    observer auditors, broker, concatMap (\\leg -> toParties leg.backer) legs
    choice Close : ()
      controller broker
      do pure ()
    choice Assign : () with next : Party
      controller broker, next
      do pure ()
    choice Vote : ()
      controller if fee > 0.0 then [broker] else [] {- */ -}
      do pure ()
`;

const wire = {
  broker: "bea",
  legs: [
    { payer: "pat", backer: null },
    { payer: "bea", backer: "kim" },
  ],
  auditors: { map: [["al", {}]] },
  fee: "1.5",
};

describe.each([false, true])("with plain: %s", (plain) => {
  let roles, Deal, Holding, deal;
  beforeAll(async () => {
    const generated = await compile(model, "", { plain });
    roles = await generated.load("runtime/roles.js");
    ({ Deal, Holding } = generated.Main);
    deal = Deal.decode(wire);
  });

  test("each party comes once, through records, lists, Optionals and sets", () => {
    expect(roles.signatories(Deal, deal)).toEqual(["bea", "pat"]);
    expect(roles.observers(Deal, deal)).toEqual(["al", "bea", "kim"]);
    expect(roles.controllers(Deal.Close, deal)).toEqual(["bea"]);
    expect(roles.controllers(Deal.Archive, deal)).toEqual(["bea", "pat"]);
    expect(roles.controllers(Deal.Assign, deal, { next: "nia" })).toEqual(["bea", "nia"]);
    expect(roles.controllers(Holding.Pass, { holder: "hal" }, { to: "tom" })).toEqual(["hal", "tom"]);
  });

  test("what is not known is undefined", () => {
    expect(roles.controllers(Deal.Assign, deal)).toBeUndefined();
    expect(roles.controllers(Deal.Vote, deal, {})).toBeUndefined();
    expect(roles.controllers(Holding.Archive, { holder: "hal" })).toBeUndefined();
  });

  test("a field that the clause names must fit its type, and no other", () => {
    expect(roles.signatories(Deal, { ...deal, fee: "" })).toEqual(["bea", "pat"]);
    expect(failurePath(() => roles.signatories(Deal, { ...deal, legs: [{}] }))).toBe("legs.0.payer");
    expect(failurePath(() => roles.signatories(Deal, { ...deal, legs: "pat" }))).toBe("legs");
    expect(failurePath(() => roles.controllers(Deal.Close, { payload: deal }))).toBe("broker");
    expect(() => roles.signatories(Holding, deal)).toThrow("must be a template");
    expect(() => roles.controllers(Deal, deal)).toThrow("must be a choice");
  });
});

test("hovers show the clauses, and the types tie the values to them", async () => {
  const generated = await compile(model);
  const declarations = read(generated.out, "demo-1.0.0/lib/Main/module.d.ts");
  expect(declarations).toContain("Signatories: `broker, map (.payer) legs`. Observers: `auditors, broker,");
  expect(declarations).toContain("Controllers: `(view this).holder, to`.");
  expect(declarations).toContain("Controllers: computed by `if fee > 0.0 then [broker] else []`.");
  writeFiles(generated.install(), {
    "use.ts": `import { Deal, Holding } from "@daml.js/model/demo/Main";
import { controllers, signatories } from "@daml.js/model/runtime/roles";
declare const deal: Deal;
export const parties: string[] | undefined = signatories(Deal, deal);
controllers(Deal.Assign, deal, { next: "nia" });
controllers(Holding.Pass, { holder: "hal" });
// @ts-expect-error
signatories(Deal, { broker: "bea" });
// @ts-expect-error
controllers(Deal.Assign, { holder: "hal" });
// @ts-expect-error
controllers(Deal.Assign, deal, { to: "nia" });
// @ts-expect-error
controllers(Holding.Pass, deal);
`,
  });
  expect(await tsc(generated.folder, ["use.ts"])).toBe("");
});
