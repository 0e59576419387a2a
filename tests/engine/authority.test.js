// Who may act, who may use a contract, and who sees what. Public scripts hardly test these refusals.
import { disclosureOf, inProcess, openLedger, packageOf } from "./ledger.js";

const model = `
  template Note { signers: [Party], readers: [Party] } where
    signatory signers
    observer readers
    nonconsuming choice Glance { by: [Party], told: [Party] } : () observer told controller by do { pure () }
    choice Burn { by: [Party] } : () controller by do { pure () }

  template Desk { owner: Party, clerks: [Party] } where
    signatory [owner]
    observer clerks
    nonconsuming choice Write { by: Party, note: Note } : ContractId Note controller [by] do { create note }
    nonconsuming choice Read { by: Party, id: ContractId Note } : Note controller [by] do { fetch id }
    nonconsuming choice Discard { by: Party, id: ContractId Note, burners: [Party] } : ()
      controller [by] do { exercise id Burn { by = burners } }
    nonconsuming choice DiscardAndRead { id: ContractId Note } : Note controller [owner] do { archive id; fetch id }
    nonconsuming choice Delegate { by: Party, desk: ContractId Desk, job: Write } : ContractId Note
      controller [by] do { exercise desk job }
    nonconsuming choice DelegateThenWrite { desk: ContractId Desk, job: Write } : ContractId Note
      controller [owner] do { exercise desk job; create job.note }
    choice CloseAndLook {} : Desk controller [owner] do { fetch self }
    nonconsuming choice Attempt { note: Note } : () controller [owner]
      do { try do { create note; pure () } catch { anything -> pure () } }`;

const unauthorized = /^DAML_AUTHORIZATION_ERROR/;
const notFound = /^CONTRACT_NOT_FOUND/;

let ledger, alice, bob, carol, dave;
const note = (signers, readers = []) => ({ signers, readers });
const write = (signers, readers) => ledger.create(signers, "Main:Note", note(signers, readers));
const deskOf = (owner, ...clerks) => ledger.create(owner, "Main:Desk", { owner, clerks });

beforeAll(async () => {
  ledger = await openLedger(packageOf(model));
  [alice, bob, carol, dave] = await ledger.parties("alice", "bob", "carol", "dave");
});

describe("a create", () => {
  test("needs every signatory, and reading as one is not enough", async () => {
    await expect(ledger.create(alice, "Main:Note", note([alice, bob]), { readAs: [bob] })).rejects.toThrow(
      unauthorized,
    );
    expect((await write([alice, bob])).signatories.sort()).toEqual([alice, bob]);
  });

  test("needs a signatory", () => expect(ledger.create(alice, "Main:Note", note([]))).rejects.toThrow(unauthorized));

  test("lists a party once, and a signatory not as an observer", async () => {
    const created = await ledger.create(alice, "Main:Note", note([alice, alice], [bob, alice, bob]));
    expect(created).toMatchObject({ signatories: [alice], observers: [bob] });
  });

  test("cannot name a party that was never allocated", () =>
    expect(write([alice], [bob.replace("bob", "nobody")])).rejects.toThrow(/^UNKNOWN_INFORMEES/));

  test("cannot be sent by a party that was never allocated", () =>
    expect(write([bob.replace("bob", "nobody")])).rejects.toThrow(/^UNKNOWN_INFORMEES/));
});

describe("a choice", () => {
  test("needs every controller, and at least one", async () => {
    const shared = await write([alice], [bob]);
    await expect(ledger.exercise(alice, shared, "Burn", { by: [alice, bob] })).rejects.toThrow(unauthorized);
    await expect(ledger.exercise(alice, shared, "Burn", { by: [] })).rejects.toThrow(unauthorized);
    await expect(ledger.exercise(bob, shared, "Archive")).rejects.toThrow(unauthorized);
    await ledger.exercise(bob, shared, "Burn", { by: [bob] });
    await expect(ledger.exercise(bob, shared, "Burn", { by: [bob] })).rejects.toThrow(notFound);
  });

  test("acts with the authority of its controllers and the contract's signatories, but not of its observers", async () => {
    const desk = await deskOf(alice, bob, carol);
    const { events } = await ledger.exercise(bob, desk, "Write", { by: bob, note: note([alice, bob]) });
    expect(events[1].signatories.sort()).toEqual([alice, bob]);
    await expect(ledger.exercise(bob, desk, "Write", { by: bob, note: note([carol]) })).rejects.toThrow(unauthorized);
  });

  test("does not inherit the authority of a submitter", async () => {
    const desk = await deskOf(alice, bob);
    await expect(ledger.exercise([bob, carol], desk, "Write", { by: bob, note: note([carol]) })).rejects.toThrow(
      unauthorized,
    );
  });

  test("does not inherit the authority of the choice that calls it", async () => {
    const [outer, inner] = [await deskOf(alice, bob), await deskOf(carol, bob)];
    const delegate = (signer) =>
      ledger.exercise(bob, outer, "Delegate", {
        by: bob,
        desk: inner.contractId,
        job: { by: bob, note: note([signer]) },
      });
    await expect(delegate(alice)).rejects.toThrow(unauthorized);
    expect((await delegate(carol)).events).toHaveLength(3);
  });

  test("does not leave its authority to its caller", async () => {
    const [outer, inner] = [await deskOf(alice), await deskOf(carol, alice)];
    const argument = { desk: inner.contractId, job: { by: alice, note: note([carol]) } };
    await expect(ledger.exercise(alice, outer, "DelegateThenWrite", argument)).rejects.toThrow(unauthorized);
  });

  test("cannot catch a failure of authorization", async () =>
    expect(ledger.exercise(alice, await deskOf(alice), "Attempt", { note: note([bob]) })).rejects.toThrow(
      unauthorized,
    ));

  test("archives its contract before its body runs", async () =>
    expect(ledger.exercise(alice, await deskOf(alice), "CloseAndLook")).rejects.toThrow(/^CONTRACT_NOT_ACTIVE/));

  test("that fails leaves nothing behind", async () => {
    const [desk, { contractId: id }] = [await deskOf(alice), await write([alice])];
    await expect(ledger.exercise(alice, desk, "DiscardAndRead", { id })).rejects.toThrow(/^CONTRACT_NOT_ACTIVE/);
    expect((await ledger.exercise(alice, desk, "Read", { by: alice, id })).result).toEqual(note([alice]));
  });
});

describe("a fetch", () => {
  test("needs the authority of a stakeholder, even if the submitter can see the contract", async () => {
    const [desk, { contractId: id }] = [await deskOf(alice), await write([bob], [carol])];
    await expect(ledger.exercise(alice, desk, "Read", { by: alice, id }, { readAs: [bob] })).rejects.toThrow(
      unauthorized,
    );
    expect((await ledger.exercise(carol, desk, "Read", { by: carol, id }, { readAs: [alice] })).result).toEqual(
      note([bob], [carol]),
    );
  });

  test("refuses a contract of another template", async () => {
    const desk = await deskOf(alice);
    await expect(ledger.exercise(alice, desk, "Read", { by: alice, id: desk.contractId })).rejects.toThrow(
      /^WRONGLY_TYPED_CONTRACT/,
    );
  });
});

describe("a contract can be used", () => {
  test("only if a submitter or reader is its stakeholder, or if it is disclosed", async () => {
    const [desk, secret] = [await deskOf(alice, bob), await write([alice])];
    const read = (options) => ledger.exercise(bob, desk, "Read", { by: bob, id: secret.contractId }, options);
    await expect(read()).rejects.toThrow(notFound);
    expect((await read({ readAs: [alice] })).result).toEqual(note([alice]));
    expect((await read({ disclosedContracts: [disclosureOf(secret)] })).result).toEqual(note([alice]));
    // Having seen it in those transactions does not help.
    await expect(read()).rejects.toThrow(notFound);
  });

  test("not by a controller who cannot see it", async () =>
    expect(ledger.exercise(bob, await write([alice]), "Burn", { by: [bob] })).rejects.toThrow(notFound));

  test("not after its archive, though it is disclosed", async () => {
    const gone = await write([alice]);
    await ledger.exercise(alice, gone, "Archive");
    const options = { disclosedContracts: [disclosureOf(gone)] };
    await expect(ledger.exercise(bob, gone, "Burn", { by: [bob] }, options)).rejects.toThrow(/CONTRACT/);
  });

  inProcess.test("not at a time before its create", async () => {
    const own = await openLedger(packageOf(model));
    const [party] = await own.parties("party");
    own.node.setTime("2030-01-01T00:00:00Z");
    const created = await own.create(party, "Main:Note", note([party]));
    own.node.setTime("2029-01-01T00:00:00Z");
    await expect(own.exercise(party, created, "Archive")).rejects.toThrow(/^LOCAL_VERDICT_LEDGER_TIME_OUT_OF_BOUND/);
    own.node.setTime("2030-01-01T00:00:00Z");
    expect((await own.exercise(party, created, "Archive")).events[0].consuming).toBe(true);
  });
});

describe("an event is seen", () => {
  const choicesSeenBy = (party, { updateId }) =>
    ledger.seenBy(party, updateId).then(
      (events) => events.map((event) => event.choice ?? "create"),
      (error) => error.body.code,
    );

  test("by the contract's observers only if it consumes the contract, and by the choice's observers", async () => {
    const shared = await write([alice], [bob]);
    const glance = await ledger.exercise(alice, shared, "Glance", { by: [alice], told: [carol] });
    expect(await choicesSeenBy(bob, glance)).toBe("UPDATE_NOT_FOUND");
    expect(await choicesSeenBy(carol, glance)).toEqual(["Glance"]);
    expect(await choicesSeenBy(bob, await ledger.exercise(alice, shared, "Archive"))).toEqual(["Archive"]);
  });

  test("with all that is beneath it, and nothing above it", async () => {
    const written = await ledger.exercise(bob, await deskOf(alice, bob), "Write", {
      by: bob,
      note: note([bob], [dave]),
    });
    expect(await choicesSeenBy(alice, written)).toEqual(["Write", "create"]);
    expect(await choicesSeenBy(dave, written)).toEqual(["create"]);
  });
});
