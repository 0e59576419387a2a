import { jest } from "@jest/globals";
import { failureOf } from "../../build/scenarios/mishaps.js";
import { createTestLedger, simulate } from "../../dist/runtime/testing.js";
import { compile } from "../support/generated.js";
import { typeErrors } from "../support/processes.js";

const source = `
data State = Hanging with hook : Int | Gone
data TagView = TagView with holder : Party; state : State
interface Tag where
  viewtype TagView
  nonconsuming choice Ask : State controller (view this).holder do pure Gone
template Coat with desk : Party; owner : Party where
  signatory desk
  observer owner
  choice Give : () with to : Party controller owner, to do pure ()
  choice Draw : () controller lottery this do pure ()
  interface instance Tag for Coat where view = TagView owner Gone
template Hat with owner : Party where
  signatory owner
template Pool with members : [Party] where
  signatory take 1 members`;

let generated, Coat, Hat, Pool, Tag, warn;
const coat = { desk: "desk", owner: "ann" };
const messageOf = async (promise) => (await failureOf(promise)).message;

beforeAll(async () => ({ Coat, Hat, Pool, Tag } = (generated = await compile(source)).Main));
beforeEach(() => void (warn = jest.spyOn(console, "warn").mockImplementation(() => {})));
afterEach(() => warn.mockRestore());

describe("under strict", () => {
  const ledgerOf = (...templates) => createTestLedger({ actAs: ["desk"], strict: true, templates });
  const choices = { Give: () => ({}), Draw: () => ({}) };

  test("the model says who signs and who sees, with no rule at all", async () => {
    const ledger = ledgerOf();
    expect((await failureOf(ledger.submit(Hat.create({ owner: "ann" })))).detail.code).toBe("DAML_AUTHORIZATION_ERROR");
    await ledger.as("desk", "ben").submit(Coat.create(coat));
    expect(await ledger.as("ann").activeContracts(Coat)).toMatchObject([{ signatories: ["desk"], observers: ["ann"] }]);
    expect(await ledger.as("ben").activeContracts(Coat)).toEqual([]);
  });

  test("the model says who controls, from the payload, the argument and the view", async () => {
    const view = ({ owner }) => ({ holder: owner, state: { tag: "Gone", value: {} } });
    const ledger = ledgerOf(
      simulate(Coat, { choices }).implement(Tag, { view, choices: { Ask: () => view(coat).state } }),
    );
    const id = await ledger.submit(Coat.create(coat));
    const [ask, give] = [Tag.Ask.exercise(id, {}), Coat.Give.exercise(id, { to: "ben" })];
    for (const refused of [() => ledger.submit(ask), () => ledger.as("ann").submit(give)])
      expect((await failureOf(refused())).detail.code).toBe("DAML_AUTHORIZATION_ERROR");
    expect(await ledger.as("ann").submit(ask)).toMatchObject({ tag: "Gone" });
    expect(await ledger.as("ann", "ben").submit(give)).toEqual({});
  });

  test("a computed clause needs a rule, and a rule wins", async () => {
    const ledger = ledgerOf(simulate(Coat, { choices }));
    const id = await ledger.submit(Coat.create(coat));
    expect(await messageOf(ledger.submit(Coat.Draw.exercise(id, {})))).toMatch(/controllers of Draw.*computes them/);
    expect(await messageOf(ledger.submit(Pool.create({ members: ["desk"] })))).toMatch(/signatories of .*Pool/);

    const desk = () => ["desk"];
    const ruled = ledgerOf(
      simulate(Hat, { signatories: desk }),
      simulate(Coat, { choices, controllers: { Draw: desk } }),
    );
    await ruled.submit(Hat.create({ owner: "ann" }));
    expect(await ruled.submit(Coat.Draw.createAndExercise(coat, {}))).toEqual({});
  });
});

test("without strict the defaults stay, and the first disagreement gets a warning", async () => {
  const ledger = createTestLedger({ actAs: ["ben"] });
  await ledger.submit(Hat.create({ owner: "ben" }));
  await ledger.submit(Pool.create({ members: ["ann"] }));
  expect(warn).not.toHaveBeenCalled();
  await ledger.submit(Hat.create({ owner: "ann" }));
  await ledger.as("cy").submit(Coat.create(coat));
  expect(await ledger.activeContracts(Hat)).toHaveLength(2);
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/\["ben"\] as the signatories .* model says \["ann"\]/)]]);
});

test("an instance of the model that has no rules is reported, wherever it is needed", async () => {
  const ledger = createTestLedger({ actAs: ["desk"] });
  await ledger.submit(Hat.create({ owner: "desk" }));
  expect(await ledger.activeContracts(Tag)).toEqual([]);
  const id = await ledger.submit(Coat.create(coat));
  expect(await messageOf(ledger.activeContracts(Tag))).toContain("implement");
  expect(await messageOf(ledger.submit(Tag.Archive.exercise(id, {})))).toContain("implement");
  expect(await messageOf(ledger.stream(Tag)[Symbol.asyncIterator]().next())).toContain("implement");
});

test("an instance that the model lacks is refused", () => {
  expect(() => simulate(Hat, {}).implement(Tag, { view: (hat) => hat })).toThrow("The model has no instance of");
});

test("`implement` takes a constructor of a variant as written", async () => {
  const snippet = `import { Coat, Tag } from "@daml.js/model/demo/Main";
import { simulate } from "@daml.js/model/runtime/testing";
simulate(Coat, {}).implement(Tag, {
  view: ({ owner }) => ({ holder: owner, state: { tag: "Gone", value: {} } }),
  choices: { Ask: ({ payload }) => ({ tag: "Hanging", value: { hook: payload.owner } }) },
});`;
  expect(await typeErrors(generated.install(), snippet)).toBe("");
});
