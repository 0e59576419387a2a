// A contract of one version of a package, under the code of another.
import { assemble } from "../../build/lf-text/index.js";
import { inProcess, nameFor, openLedger } from "./ledger.js";

const api = `
  module Api
  record Edition { number: Int }
  interface Versioned where
    viewtype Edition
    nonconsuming choice Ask { by: Party } : Edition controller [by] do { pure (view this) }
  template Counter { owner: Party } where
    signatory [owner]
    nonconsuming choice Look { id: ContractId Versioned } : Edition controller [owner] do { found <- fetch id; pure (view found) }`;

/** Version 2 adds Optional fields and a constructor. Its signatories differ for a loan that is marked as shared. */
const loans = (version) => {
  const added = (text) => (version === 2 ? text : "");
  return `
    enum Kind = Fixed ${added("| Floating")}
    record Terms { kind: Kind ${added(", cap: Optional Int")} }
    template Loan { lender: Party, borrower: Party, isShared: Bool, terms: [Terms] ${added(", note: Optional Text")} } where
      signatory ${added("if isShared then [lender, borrower] else")} [lender]
      observer [borrower]
      nonconsuming choice Describe { ${added("prefix: Optional Text")} } : Description
        controller [lender] do { pure Description { version = ${version}, loan = this } }
      instance Versioned { view = Edition { number = ${version} } }
    record Description { version: Int, loan: Loan }`;
};

function suite(lf) {
  const name = nameFor(api, loans(2), lf);
  const apiPackage = assemble(api, { name: `${name}-api`, lf });
  // 1.10.0 is the higher version, though it sorts first as text.
  const [one, two] = ["1.9.0", "1.10.0"].map((version, index) =>
    assemble(loans(index + 1), { name, version, lf, dependencies: [apiPackage] }),
  );
  const preferring = (pkg) => ({ packageIdSelectionPreference: [pkg.id] });

  let ledger, lender, borrower;
  const loan = (fields) => ({ lender, borrower, isShared: false, terms: [{ kind: "Fixed" }], ...fields });
  const lend = (pkg, fields) => ledger.create(lender, "Main:Loan", loan(fields), preferring(pkg));
  const describeWith = async (pkg, contract, argument) =>
    (await ledger.exercise(lender, contract, "Describe", argument, preferring(pkg))).result;

  beforeAll(async () => {
    ledger = await openLedger(one, two, apiPackage);
    [lender, borrower] = await ledger.parties("lender", "borrower");
  });

  test("a command takes the highest version, unless it prefers another", async () => {
    expect((await ledger.create(lender, "Main:Loan", loan())).templateId).toBe(`${two.id}:Main:Loan`);
    const old = await lend(one);
    expect(old.templateId).toBe(`${one.id}:Main:Loan`);
    expect((await ledger.exercise(lender, old, "Describe")).result).toEqual({ version: "2", loan: loan() });
    expect((await describeWith(one, old)).version).toBe("1");
  });

  test(`an interface uses the instance of the preferred version${lf === "1.17" ? ", whose view must be the same" : ""}`, async () => {
    const old = await lend(one);
    const counter = await ledger.create(lender, `#${name}-api:Api:Counter`, { owner: lender });
    const editionIn = (outcome) =>
      outcome.then(
        ({ result }) => result.number,
        ({ body }) => body.code,
      );
    const editions = async (options) => [
      await editionIn(
        ledger.exercise(lender, old, "Ask", { by: lender }, { as: `#${name}-api:Api:Versioned`, ...options }),
      ),
      await editionIn(
        ledger.exercise(
          lender,
          counter,
          "Look",
          { id: old.contractId },
          { as: `#${name}-api:Api:Counter`, ...options },
        ),
      ),
    ];
    const upgraded = lf === "1.17" ? "INTERPRETATION_UPGRADE_ERROR_VIEW_MISMATCH" : "2";
    expect(await editions()).toEqual([upgraded, upgraded]);
    expect(await editions(preferring(one))).toEqual(["1", "1"]);
  });

  test("an older version takes a contract whose new fields are None", async () =>
    expect(await describeWith(one, await lend(two, { note: null }))).toEqual({ version: "1", loan: loan() }));

  test.each([
    ["a field", { note: "urgent" }],
    ["a nested field", { terms: [{ kind: "Fixed", cap: "5" }] }],
    ["a constructor", { terms: [{ kind: "Floating" }] }],
  ])("an older version never drops %s that it lacks", async (_, fields) => {
    const contract = await lend(two, fields);
    await expect(describeWith(one, contract)).rejects.toThrow(/^INTERPRETATION_UPGRADE_ERROR_TRANSLATION_FAILED/);
    expect((await describeWith(two, contract)).loan).toEqual(loan(fields));
  });

  test("an older version refuses an argument that it would have to cut", async () =>
    expect(describeWith(one, await lend(one), { prefix: "x" })).rejects.toThrow(
      /^(INVALID_ARGUMENT|COMMAND_PREPROCESSING_FAILED)/,
    ));

  test("a version that would change a contract's signatories cannot use it", async () =>
    expect(describeWith(two, await lend(one, { isShared: true }))).rejects.toThrow(
      /^INTERPRETATION_UPGRADE_ERROR_VALIDATION_FAILED/,
    ));
}

describe("upgrades in Daml-LF 2.1", () => suite("2.1"));
inProcess.describe("upgrades in Daml-LF 1.17", () => suite("1.17"));

inProcess.test(
  "an interface of Daml-LF 1.15 sees a contract of 1.17 at its own version, and cannot exercise it",
  async () => {
    const apiPackage = assemble(api, { name: "api", lf: "1.15" });
    const [one, two] = [1, 2].map((version) =>
      assemble(loans(version), { version: `${version}.0.0`, lf: "1.17", dependencies: [apiPackage] }),
    );
    const ledger = await openLedger(one, two, apiPackage);
    const [owner] = await ledger.parties("owner");
    const old = await ledger.create(owner, `${one.id}:Main:Loan`, {
      lender: owner,
      borrower: owner,
      isShared: false,
      terms: [],
    });
    const counter = await ledger.create(owner, `${apiPackage.id}:Api:Counter`, { owner });
    expect(
      (await ledger.exercise(owner, counter, "Look", { id: old.contractId }, { as: counter.templateId })).result,
    ).toEqual({ number: "1" });
    await expect(
      ledger.exercise(owner, old, "Ask", { by: owner }, { as: `${apiPackage.id}:Api:Versioned` }),
    ).rejects.toThrow(/^DISALLOWED_INTERFACE_EXERCISE/);
  },
);
