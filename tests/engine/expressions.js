// Tests expressions by making each the result of a choice.
import { inProcess, openLedger, packageOf } from "./ledger.js";

/** In place of a value: the start of the refusal's code, and a part of its cause. */
export const fails = (code, cause = "") => ({ fails: new RegExp(`^${code}.*${cause}`, "s") });
export const arithmeticError = fails("DAML_FAILURE", "ArithmeticError");

/** Each case is an expression, its type, and its value as JSON. `owner` is a party, and `self` a contract id. */
export function testExpressions(title, cases, { lf = "2.2", definitions = "" } = {}) {
  const choices = cases.map(
    ([expression, type], index) =>
      `nonconsuming choice Case${index} {} : ${type} controller [owner] do { pure (${expression}) }`,
  );
  const text = `${definitions} template Host { owner: Party } where signatory [owner] ${choices.join("\n")}`;

  (lf.startsWith("1") ? inProcess.describe : describe)(`${title} in Daml-LF ${lf}`, () => {
    let ledger, owner, host;
    beforeAll(async () => {
      ledger = await openLedger(packageOf(text, { lf }));
      [owner] = await ledger.parties("owner");
      host = await ledger.create(owner, "Main:Host", { owner });
    });

    test.each(cases.map(([expression, , expected], index) => [expression, expected, index]))(
      "%s",
      async (_, expected, index) => {
        const outcome = ledger.exercise(owner, host, `Case${index}`);
        if (expected?.fails) await expect(outcome).rejects.toThrow(expected.fails);
        else expect((await outcome).result).toEqual(expected);
      },
    );
  });
}
