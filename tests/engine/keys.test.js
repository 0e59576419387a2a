import { inProcess, openLedger, packageOf } from "./ledger.js";

const model = (search, found) => `
  record Name { keepers: [Party], text: Text }
  template Account { owner: Party, readers: [Party], name: Name, balance: Int } where
    signatory [owner]
    observer readers
    key : Name = name  maintainer key.keepers
    choice Deposit { amount: Int } : ContractId Account controller [owner] do { create this with { balance = balance + amount } }
    nonconsuming choice Check {} : Int controller [owner] do { pure balance }

  template Linked { owner: Party, account: ContractId Account } where
    signatory [owner]
    key : ContractId Account = account  maintainer (case TEXT_TO_PARTY "keeper" of { Some party -> [party] | None -> [] })

  val balances : Name -> Update [Int] = \\name -> ${search}

  template Desk { owner: Party } where
    signatory [owner]
    nonconsuming choice Search { name: Name } : [Int] controller [owner] do { balances name }
    nonconsuming choice Get { name: Name } : Account controller [owner] do { found <- fetchByKey @Account name; pure found.${found} }
    nonconsuming choice DepositAndSearch { name: Name } : [Int]
      controller [owner] do { exerciseByKey @Account name Deposit { amount = 100 }; balances name }`;

const unique = model(
  "do { found <- lookupByKey @Account name; case found of { None -> pure [] | Some id -> do { account <- fetch id; pure [account.balance] } } }",
  "contract",
);
const repeatable = model(
  "do { found <- queryByKey @Account 2 name; pure (case found of { None -> [] | Some all -> FOLDR (\\one rest -> one._2.balance :: rest) [] all }) }",
  "_2",
);

function suite(text, lf, more) {
  const world = {};
  let ledger, alice, bob, desk;
  const name = (text, keepers = [alice]) => ({ keepers, text });
  const open = (owner, key, balance, readers = []) =>
    ledger.create(owner, "Main:Account", { owner, readers, name: key, balance });
  const ask = async (choice, key, options) =>
    (await ledger.exercise(alice, desk, choice, { name: key }, options)).result;

  beforeAll(async () => {
    ledger = await openLedger(packageOf(text, { lf }));
    [alice, bob] = await ledger.parties("alice", "bob");
    desk = await ledger.create(alice, "Main:Desk", { owner: alice });
    Object.assign(world, {
      open: (text, balance) => open(alice, name(text), balance),
      ask: (choice, text) => ask(choice, name(text)),
    });
  });

  test("a key finds its contract, and the one that replaces it in the same transaction", async () => {
    expect((await open(alice, name("rent"), "5")).contractKey).toEqual(name("rent"));
    expect(await ask("Search", name("rent"))).toEqual(["5"]);
    expect(await ask("DepositAndSearch", name("rent"))).toEqual(["105"]);
    const command = {
      templateId: ledger.idOf("Main:Account"),
      contractKey: name("rent"),
      choice: "Check",
      choiceArgument: {},
    };
    expect((await ledger.submit(alice, { ExerciseByKeyCommand: command }))[0].exerciseResult).toBe("105");
  });

  test("a key of no active contract is not found", async () => {
    await ledger.exercise(alice, await open(alice, name("closed"), "0"), "Archive");
    expect(await ask("Search", name("closed"))).toEqual([]);
    await expect(ask("Get", name("closed"))).rejects.toThrow(/^CONTRACT_KEY_NOT_FOUND/);
  });

  test("a search needs the authority of every maintainer, even if it finds nothing", async () => {
    await expect(ask("Search", name("none", [alice, bob]), { readAs: [bob] })).rejects.toThrow(
      /^DAML_AUTHORIZATION_ERROR/,
    );
    await open(bob, name("shown", [bob]), "1", [alice]);
    await expect(ask("Search", name("shown", [bob]))).rejects.toThrow(/^DAML_AUTHORIZATION_ERROR/);
  });

  test("a fetch by key needs only a stakeholder, who must see the contract", async () => {
    await open(bob, name("shared", [bob]), "2", [alice]);
    await open(bob, name("private", [bob]), "3");
    expect((await ask("Get", name("shared", [bob]))).balance).toBe("2");
    await expect(ask("Get", name("private", [bob]))).rejects.toThrow(/NOT_FOUND/);
  });

  test("maintainers are signatories, and there is at least one", async () => {
    await expect(open(alice, name("theirs", [bob]), "0", [bob])).rejects.toThrow(/^DAML_AUTHORIZATION_ERROR/);
    await expect(open(alice, name("nobody's", []), "0")).rejects.toThrow(/^CREATE_EMPTY_CONTRACT_KEY_MAINTAINERS/);
    await expect(ask("Search", name("nobody's", []))).rejects.toThrow(/^FETCH_EMPTY_CONTRACT_KEY_MAINTAINERS/);
  });

  test("a key holds no contract id", async () => {
    const { contractId: account } = await open(alice, name("linked"), "0");
    await expect(ledger.create(alice, "Main:Linked", { owner: alice, account })).rejects.toThrow(
      /^CONTRACT_ID_IN_CONTRACT_KEY/,
    );
  });

  more(world);
}

describe("keys in Daml-LF 2.3", () =>
  suite(repeatable, "2.3", (world) =>
    test("may repeat, and the newest contract comes first", async () => {
      for (const balance of ["1", "2", "3"]) await world.open("twin", balance);
      expect(await world.ask("Search", "twin")).toEqual(["3", "2"]);
      expect(await world.ask("DepositAndSearch", "twin")).toEqual(["103", "2"]);
    }),
  ));

inProcess.describe("keys in Daml-LF 1.15", () =>
  suite(unique, "1.15", (world) =>
    test("are unique", async () => {
      await world.open("twin", "1");
      await expect(world.open("twin", "2")).rejects.toThrow(/^DUPLICATE_CONTRACT_KEY/);
    }),
  ),
);
