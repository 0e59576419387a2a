// In untyped data, a misspelt Optional field would otherwise go to the ledger as None.
import { compile, failurePath } from "../support/generated.js";

let Pass, Renew;
const holder = "ann::1220";

beforeAll(async () => {
  const { Main } = await compile(`
data Leg = Leg with note : Optional Text; dueDate : Optional Date
template Pass with holder : Party; expiry : Optional Date; id : Optional Int; legs : [Leg] where
  signatory holder
  choice Renew : () with reason : Optional Text controller holder do pure ()`);
  [Pass, Renew] = [Main.Pass, Main.Pass.Renew];
});

test.each(["expires", "Expiry", "expriy", "expir", "ex_piry"])(
  "%s for expiry is refused, and both are named",
  (name) => {
    expect(() => Pass.create({ holder, legs: [], [name]: "2027-03-01" })).toThrow(new RegExp(`^expiry: .*"${name}"`));
  },
);

test("so is a misspelling in a nested record, or in a choice's argument", () => {
  const legs = [{ note: "a" }, { due_date: "2027-03-01" }];
  expect(failurePath(() => Pass.create({ holder, legs }))).toBe("legs.1.dueDate");
  expect(failurePath(() => Renew.createAndExercise({ holder, legs: [{ ntoe: "a" }] }, {}))).toBe("legs.0.note");
  expect(failurePath(() => Renew.exercise("00", { reasons: "late" }))).toBe("reason");
});

test.each([
  ["is not spelt like any field", { comment: "x", ix: "1" }],
  ["is beside the field that it resembles", { expiry: null, expires: "2027-03-01" }],
  ["has no value to lose", { expires: null }],
  ["resembles a required field", { holders: [holder] }],
])("an unknown field that %s is ignored", (_what, more) => {
  const { createArguments } = Pass.create({ holder, legs: [], ...more }).CreateCommand;
  expect(createArguments).toEqual({ holder, expiry: null, id: null, legs: [] });
});

test("what a ledger sends is still read, as a newer version may have added such a field", () => {
  expect(Pass.decode({ holder, legs: [], expiry2: "2027-03-01" }).expiry).toBeNull();
});
