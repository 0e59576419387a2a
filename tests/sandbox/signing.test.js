import { generateKeyPairSync, sign } from "node:crypto";
import { decodePreparedTransaction, hashPreparedTransaction } from "@canton-network/core-tx-visualizer";
import { createSandbox } from "../../dist/sandbox.js";
import { callerOf, cashOf, dar, envelope, euros } from "./market.js";

const ecdsa = (namedCurve, name, bits) => ({
  generate: () => generateKeyPairSync("ec", { namedCurve }),
  keySpec: `SIGNING_KEY_SPEC_EC_${name}`,
  digest: `sha${bits}`,
  details: { format: "SIGNATURE_FORMAT_DER", signingAlgorithmSpec: `SIGNING_ALGORITHM_SPEC_EC_DSA_SHA_${bits}` },
});

const kinds = {
  Ed25519: {
    generate: () => generateKeyPairSync("ed25519"),
    keySpec: "SIGNING_KEY_SPEC_EC_CURVE25519",
    digest: null,
    details: { format: "SIGNATURE_FORMAT_CONCAT", signingAlgorithmSpec: "SIGNING_ALGORITHM_SPEC_ED25519" },
  },
  "P-256": ecdsa("P-256", "P256", 256),
  "P-384": ecdsa("P-384", "P384", 384),
  secp256k1: ecdsa("secp256k1", "SECP256K1", 256),
};

let sandbox, call, carol, alice;

/** An external party, not yet allocated. */
async function outsider({ generate, keySpec, digest, details } = kinds.Ed25519) {
  const { publicKey, privateKey } = generate();
  const [{ synchronizerId: synchronizer }] = (await call("GET state/connected-synchronizers")).connectedSynchronizers;
  const keyData = publicKey.export({ type: "spki", format: "der" }).toString("base64");
  const key = { format: "CRYPTO_KEY_FORMAT_DER_X509_SUBJECT_PUBLIC_KEY_INFO", keyData, keySpec };
  const topology = await call("parties/external/generate-topology", {
    synchronizer,
    partyHint: "carol",
    publicKey: key,
  });
  const party = topology.partyId;
  const signed = (hash, by = privateKey) => ({
    ...details,
    signature: sign(digest, Buffer.from(hash, "base64"), by).toString("base64"),
    signedBy: topology.publicKeyFingerprint,
  });
  const onboardingTransactions = topology.topologyTransactions.map((transaction) => ({ transaction }));
  return {
    party,
    allocate: (by) =>
      call("parties/external/allocate", {
        synchronizer,
        onboardingTransactions,
        multiHashSignatures: [signed(topology.multiHash, by)],
      }),
    prepare: (command, more) =>
      call("interactive-submission/prepare", {
        ...envelope(party, command),
        synchronizerId: "",
        packageIdSelectionPreference: [],
        ...more,
      }),
    execute: ({ preparedTransaction, preparedTransactionHash, hashingSchemeVersion }, by) =>
      call("interactive-submission/executeAndWaitForTransaction", {
        ...{
          preparedTransaction,
          hashingSchemeVersion,
          userId: "app",
          submissionId: "s",
          deduplicationPeriod: { Empty: {} },
        },
        partySignatures: { signatures: [{ party, signatures: [signed(preparedTransactionHash, by)] }] },
      }),
  };
}

const create = (name, createArguments) => ({
  CreateCommand: { templateId: `#market:Market:${name}`, createArguments },
});
const exercise = (name, contractId, choice, choiceArgument = {}) => ({
  ExerciseCommand: { templateId: `#market:Market:${name}`, contractId, choice, choiceArgument },
});
const idIn = ({ transaction }) => transaction.events[0].CreatedEvent.contractId;
const byAlice = async (command) =>
  idIn(await call("commands/submit-and-wait-for-transaction", { commands: envelope(alice, command) }));
const byCarol = async (command) => idIn(await carol.execute(await carol.prepare(command)));
const refusal = (code) => ({ code });

beforeEach(async () => {
  sandbox = await createSandbox({ dars: [dar] });
  [call, alice] = [callerOf(sandbox), sandbox.allocateParty("alice")];
  await (carol = await outsider()).allocate();
});

test.each(Object.entries(kinds))(
  "a party with a %s key is allocated and acts by that key alone",
  async (_name, kind) => {
    const [dana, { privateKey: otherKey }] = [await outsider(kind), kind.generate()];
    await expect(dana.allocate(otherKey)).rejects.toMatchObject({ status: 400 });
    await dana.allocate();
    await expect(call("commands/submit-and-wait", envelope(dana.party, cashOf(dana.party)))).rejects.toMatchObject(
      refusal("NO_SYNCHRONIZER_ON_WHICH_ALL_SUBMITTERS_CAN_SUBMIT"),
    );
    const prepared = await dana.prepare(cashOf(dana.party));
    await expect(dana.execute(prepared, otherKey)).rejects.toMatchObject(refusal("FAILED_TO_EXECUTE_TRANSACTION"));
    expect((await dana.execute(prepared)).transaction).toMatchObject({
      externalTransactionHash: Buffer.from(prepared.preparedTransactionHash, "base64").toString("hex"),
      events: [{ CreatedEvent: { signatories: [dana.party] } }],
    });
  },
);

test("Canton's own library decodes a prepared tree, and computes the same hash", async () => {
  const payment = await byAlice(cashOf(alice, carol.party));
  const offer = await byAlice(create("Offer", { seller: alice, buyer: carol.party, item: "Ünï", price: euros("5") }));
  const prepared = await carol.prepare(exercise("Offer", offer, "Accept", { payment }));
  expect(await hashPreparedTransaction(prepared.preparedTransaction, "base64")).toBe(prepared.preparedTransactionHash);
  const { transaction, metadata } = decodePreparedTransaction(prepared.preparedTransaction);
  const kindsOfNodes = transaction.nodes.map(({ versionedNode }) => versionedNode.v1.nodeType.oneofKind);
  expect(kindsOfNodes).toEqual(["exercise", "fetch", "exercise", "create", "create"]);
  expect(metadata.inputContracts.map(({ contract }) => contract.v1.contractId)).toEqual([payment, offer]);

  // Other commands take the ids that its contracts would have had.
  await byAlice(cashOf(alice));
  await carol.execute(prepared);
});

test("a signature holds only for the transaction that was signed", async () => {
  const [small, large] = [
    await carol.prepare(cashOf(carol.party)),
    await carol.prepare(cashOf(carol.party, alice, "9000")),
  ];
  await expect(carol.execute({ ...small, preparedTransaction: large.preparedTransaction })).rejects.toMatchObject(
    refusal("FAILED_TO_EXECUTE_TRANSACTION"),
  );
  const edited = btoa(atob(small.preparedTransaction).replace("5.0000", "9.0000"));
  await expect(carol.execute({ ...small, preparedTransaction: edited })).rejects.toMatchObject({ status: 400 });
  expect(await call("GET state/ledger-end")).toEqual({ offset: 0 });
});

test("it commits once, and not after its input has gone", async () => {
  const archive = exercise("Cash", await byCarol(cashOf(carol.party)), "Archive");
  const [first, second] = [await carol.prepare(archive), await carol.prepare(archive)];
  await carol.execute(first);
  await expect(carol.execute(first)).rejects.toMatchObject(refusal("DUPLICATE_COMMAND"));
  await expect(carol.execute(second)).rejects.toMatchObject(refusal("LOCAL_VERDICT_INACTIVE_CONTRACTS"));
  await expect(carol.execute(second)).rejects.toMatchObject(refusal("DUPLICATE_CONFIRMATION_REQUEST_UUID"));
});

test("a transaction that read the time must be executed within a minute, and one that checked it, before the deadline", async () => {
  sandbox.setTime("2040-01-01T00:00:00Z");
  const voucher = () => byCarol(create("Voucher", { owner: carol.party, until: "2040-01-01T02:00:00Z" }));
  const prepare = async (choice) => carol.prepare(exercise("Voucher", await voucher(), choice));
  const [stamp, early, late] = [await prepare("Stamp"), await prepare("Redeem"), await prepare("Redeem")];
  expect(await hashPreparedTransaction(early.preparedTransaction, "base64")).toBe(early.preparedTransactionHash);
  sandbox.setTime("2040-01-01T01:00:00Z");
  await expect(carol.execute(stamp)).rejects.toMatchObject(refusal("LOCAL_VERDICT_LEDGER_TIME_OUT_OF_BOUND"));
  await carol.execute(early);
  sandbox.setTime("2040-01-01T03:00:00Z");
  await expect(carol.execute(late)).rejects.toMatchObject(refusal("LOCAL_VERDICT_LEDGER_TIME_OUT_OF_BOUND"));
});

test("a contract with a key needs the third hashing scheme", async () => {
  const locker = create("Locker", { owner: carol.party, number: "-7" });
  await expect(carol.prepare(locker)).rejects.toMatchObject(refusal("FAILED_TO_PREPARE_TRANSACTION"));
  const { transaction } = await carol.execute(
    await carol.prepare(locker, { hashingSchemeVersion: "HASHING_SCHEME_VERSION_V3" }),
  );
  expect(transaction.events[0].CreatedEvent.contractKey).toBe(carol.party);
});
