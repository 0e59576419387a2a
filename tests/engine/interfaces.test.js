import { inProcess, openLedger, packageOf } from "./ledger.js";

const model = `
  record Holder { owner: Party }
  record Worth { share: Int }
  interface Owned where
    viewtype Holder
  interface Valued requires Owned where
    viewtype Worth
    method scaled : Int -> Valued
    choice Scale { by: Int } : ContractId Valued
      controller [(view (toInterface @Owned this)).owner] do { create (scaled this by) }

  template Coin { owner: Party, watchers: [Party], amount: Int } where
    signatory [owner]
    observer watchers
    ensure amount >= 0
    instance Owned { view = Holder { owner } }
    instance Valued { view = Worth { share = 100 / amount }, scaled = \\by -> toInterface @Valued this with { amount = amount * by } }
  template Deed { owner: Party } where
    signatory [owner]
    instance Owned { view = Holder { owner } }

  record Facts { isCoin: Bool, amount: Optional Int, share: Optional Int, signers: [Party], watchers: [Party] }
  template Desk { owner: Party } where
    signatory [owner]
    nonconsuming choice Inspect { id: ContractId Owned } : Facts controller [owner] do {
      owned <- fetch id;
      pure Facts {
        isCoin = templateTypeRep owned == typeRep @Coin,
        amount = case fromInterface @Coin owned of { Some coin -> Some coin.amount | None -> None },
        share = case fromInterface @Valued owned of { Some valued -> Some (view valued).share | None -> None },
        signers = signatoriesOf owned,
        watchers = observersOf owned,
      } }
    nonconsuming choice Insist { id: ContractId Owned } : Worth
      controller [owner] do { owned <- fetch id; pure (view (unsafeFromInterface @Valued id owned)) }`;

function suite(lf) {
  let ledger, alice, bob, desk;
  const coin = (amount) => ledger.create(alice, "Main:Coin", { owner: alice, watchers: [bob], amount });
  const deed = () => ledger.create(alice, "Main:Deed", { owner: alice });
  const ask = async (choice, { contractId: id }) => (await ledger.exercise(alice, desk, choice, { id })).result;
  const scale = (party, contract, by) => ledger.exercise(party, contract, "Scale", { by }, { as: "Main:Valued" });

  beforeAll(async () => {
    ledger = await openLedger(packageOf(model, { lf }));
    [alice, bob] = await ledger.parties("alice", "bob");
    desk = await ledger.create(alice, "Main:Desk", { owner: alice });
  });

  test("an interface's choice calls the template's method, and creates through the interface", async () => {
    const [exercised, created] = (await scale(alice, await coin("5"), "3")).events;
    expect(exercised).toMatchObject({ consuming: true, exerciseResult: created.contractId });
    expect([exercised.interfaceId, exercised.templateId]).toEqual([
      expect.stringMatching(/:Valued$/),
      created.templateId,
    ]);
    expect(created.createArgument).toEqual({ owner: alice, watchers: [bob], amount: "15" });
  });

  test("it keeps the template's rules and its own controllers", async () => {
    await expect(scale(alice, await coin("5"), "-1")).rejects.toThrow(/^TEMPLATE_PRECONDITION_VIOLATED/);
    await expect(scale(bob, await coin("5"), "2")).rejects.toThrow(/^DAML_AUTHORIZATION_ERROR/);
  });

  test("an interface value knows its template, its parties and its other interfaces", async () => {
    expect(await ask("Inspect", await coin("4"))).toEqual({
      isCoin: true,
      amount: "4",
      share: "25",
      signers: [alice],
      watchers: [bob],
    });
    expect(await ask("Inspect", await deed())).toEqual({
      isCoin: false,
      amount: null,
      share: null,
      signers: [alice],
      watchers: [],
    });
  });

  test("a contract without the instance is refused", async () => {
    await expect(scale(alice, await deed(), "2")).rejects.toThrow(/^CONTRACT_DOES_NOT_IMPLEMENT_INTERFACE/);
    await expect(ask("Inspect", desk)).rejects.toThrow(/^CONTRACT_DOES_NOT_IMPLEMENT_INTERFACE/);
    await expect(ask("Insist", await deed())).rejects.toThrow(/^CONTRACT_DOES_NOT_IMPLEMENT_REQUIRING_INTERFACE/);
  });

  test("a view that fails refuses the choice that asks for it", async () =>
    expect(ask("Insist", await coin("0"))).rejects.toThrow(/^DAML_FAILURE.*ArithmeticError/));
}

describe.each(["2.1", "2.2"])("interfaces in Daml-LF %s", suite);
inProcess.describe("interfaces in Daml-LF 1.15", () => suite("1.15"));
