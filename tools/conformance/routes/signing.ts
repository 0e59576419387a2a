// Requests for a party whose key stays outside the node.
import { generateKeyPairSync, type KeyObject, sign } from "node:crypto";
import type { Exports } from "../../models.js";
import type { Topic } from "./conversation.js";
import { Coins, coinsDar } from "./model.js";

export const signing: Topic = async (node) => {
  const { suffix, synchronizerId: synchronizer } = node;
  await node.upload("upload", coinsDar(node));
  const [alice, coins] = [await node.party("alice"), new Coins(node)];
  const [keys, otherKey] = [generateKeyPairSync("ed25519"), generateKeyPairSync("ed25519").privateKey];
  const publicKey = {
    format: "CRYPTO_KEY_FORMAT_DER_X509_SUBJECT_PUBLIC_KEY_INFO",
    keyData: keys.publicKey.export({ type: "spki", format: "der" }).toString("base64"),
    keySpec: "SIGNING_KEY_SPEC_EC_CURVE25519",
  };
  const generate = (name: string, more?: object): Promise<Exports> =>
    node.ask(name, "parties/external/generate-topology", {
      synchronizer,
      partyHint: `carol${suffix}`,
      publicKey,
      ...more,
    });
  const topology = await generate("a topology");
  await generate("one with no key", { publicKey: undefined });
  await generate("one with a key that is none", { publicKey: { ...publicKey, keyData: "AAAA" } });
  await generate("one with no hint", { partyHint: "" });
  await generate("one on an unknown synchronizer", { synchronizer: `other-${synchronizer}` });
  await generate("one with too high a threshold", { confirmationThreshold: 2 });

  const signature = (hash: string, key: KeyObject): object => ({
    format: "SIGNATURE_FORMAT_CONCAT",
    signature: sign(null, Buffer.from(hash, "base64"), key).toString("base64"),
    signedBy: topology.publicKeyFingerprint,
    signingAlgorithmSpec: "SIGNING_ALGORITHM_SPEC_ED25519",
  });
  const allocate = (name: string, key: KeyObject, more?: object): Promise<Exports> =>
    node.ask(name, "parties/external/allocate", {
      synchronizer,
      onboardingTransactions: topology.topologyTransactions.map((transaction: string) => ({ transaction })),
      multiHashSignatures: [signature(topology.multiHash, key)],
      ...more,
    });
  await allocate("allocate with another key", otherKey);
  await allocate("allocate with no transactions", keys.privateKey, { onboardingTransactions: [] });
  const { partyId: carol } = await allocate("allocate", keys.privateKey);
  await allocate("allocate again", keys.privateKey);
  await node.ask("the party", `GET parties/${carol}`);
  await node.ask("its synchronizers", `GET state/connected-synchronizers?party=${carol}`);
  await node.allow(carol);
  await node.ask("a command with no signature", "commands/submit-and-wait", coins.envelope(carol, coins.create(carol)));

  const prepare = (name: string, more?: object, command = coins.create(carol)): Promise<Exports> =>
    node.ask(
      `prepare ${name}`,
      "interactive-submission/prepare",
      coins.envelope(carol, command, { packageIdSelectionPreference: [], ...more }),
    );
  let executions = 0;
  const execute = (
    name: string,
    prepared: Exports,
    more?: object,
    { key = keys.privateKey, ending = "AndWait" } = {},
  ): Promise<Exports> =>
    node.ask(`execute ${name}`, `interactive-submission/execute${ending}`, {
      preparedTransaction: prepared.preparedTransaction,
      hashingSchemeVersion: prepared.hashingSchemeVersion,
      partySignatures: {
        signatures: [{ party: carol, signatures: [signature(prepared.preparedTransactionHash, key)] }],
      },
      deduplicationPeriod: { Empty: {} },
      submissionId: `s${executions++}`,
      userId: coins.userId,
      ...more,
    });
  await prepare("two commands", { commands: [coins.create(carol), coins.create(carol)] });
  await prepare("what Daml refuses", {}, coins.create(alice));
  await prepare("with no preference", { packageIdSelectionPreference: undefined });
  await prepare("with no synchronizer", { synchronizerId: undefined });
  const prepared = await prepare("a coin");
  await execute("with another key", prepared, {}, { key: otherKey });
  await execute("with no signature", prepared, { partySignatures: { signatures: [] } });
  await execute("under another scheme", prepared, { hashingSchemeVersion: "HASHING_SCHEME_VERSION_V3" });
  await execute("under no scheme", prepared, { hashingSchemeVersion: "HASHING_SCHEME_VERSION_UNSPECIFIED" });
  await execute("with no period", prepared, { deduplicationPeriod: undefined });
  await execute("what is no transaction", prepared, { preparedTransaction: "AAAA" });
  const { transaction } = await execute("a coin", prepared, {}, { ending: "AndWaitForTransaction" });
  await execute("it again", prepared);
  const spend = coins.exercise(transaction.events[0].CreatedEvent.contractId, "Spend", { part: "1" });
  const [first, second] = [
    await prepare("a choice", { hashingSchemeVersion: "HASHING_SCHEME_VERSION_V3" }, spend),
    await prepare("its rival", {}, spend),
  ];
  await execute("a choice", first);
  await execute("its rival", second);
  await execute(
    "for a party of the node",
    await prepare("for a party of the node", { actAs: [alice] }, coins.create(alice)),
  );
  await execute("without waiting", await prepare("one more"), {}, { ending: "" });
};
