// Runs packages that are written as text. They run on the sandbox, or on the real node at CANTON_URL if that is set,
// so that Canton can judge the answers that these tests expect.
import { createHash, randomUUID } from "node:crypto";
import { stableIds } from "../../dist/ir/standard-ids.js";
import { assemble, dar } from "../../build/lf-text/index.js";
import { encode } from "../../build/lf-text/wire.js";

const cantonUrl = process.env.CANTON_URL;

/** For what a node cannot be asked, such as Daml-LF 1 or a clock that is set back. */
export const inProcess = { test: cantonUrl ? test.skip : test, describe: cantonUrl ? describe.skip : describe };

/** A node keeps every package, and refuses other code under a name that it knows, so the name depends on the text. */
export const nameFor = (...texts) => `test-${createHash("sha256").update(texts.join()).digest("hex").slice(0, 12)}`;

export const packageOf = (text, options) => assemble(text, { name: nameFor(text, options?.lf), ...options });

async function openCanton(packages) {
  async function request({ method, path, body, bytes }) {
    const headers = { "content-type": bytes ? "application/octet-stream" : "application/json" };
    const response = await fetch(cantonUrl + path, { method, headers, body: bytes ?? JSON.stringify(body) });
    return { ok: response.ok, body: await response.json() };
  }
  async function standardPackage(module) {
    const id = stableIds[module][2];
    const payload = new Uint8Array(await (await fetch(`${cantonUrl}/v2/packages/${id}`)).arrayBuffer());
    return {
      id,
      unitId: module,
      bytes: encode([
        [3, payload],
        [4, id],
      ]),
    };
  }

  const standard = await Promise.all(
    Object.keys(stableIds)
      .filter((name) => /^DA.(Types|Exception)/.test(name))
      .map(standardPackage),
  );
  for (const pkg of packages) {
    const answer = await request({
      method: "POST",
      path: "/v2/packages",
      bytes: dar(pkg, [...pkg.dependencies, ...standard]),
    });
    if (!answer.ok) throw new Error(JSON.stringify(answer.body));
  }
  const allocateParty = async (hint) =>
    (await request({ method: "POST", path: "/v2/parties", body: { partyIdHint: `${hint}-${randomUUID()}` } })).body
      .partyDetails.party;
  return { transport: { request }, allocateParty };
}

async function openSandbox(packages) {
  const { createSandbox } = await import("../../dist/sandbox.js");
  return createSandbox({ dars: packages.map((pkg) => dar(pkg)) });
}

const everything = {
  cumulative: [{ identifierFilter: { WildcardFilter: { value: { includeCreatedEventBlob: true } } } }],
};

const effectsFor = (parties) => ({
  transactionShape: "TRANSACTION_SHAPE_LEDGER_EFFECTS",
  eventFormat: { filtersByParty: Object.fromEntries(parties.map((party) => [party, everything])), verbose: true },
});

const eventsOf = (transaction) => transaction.events.map((event) => Object.values(event)[0]);

/** A template is named by `Module:Name`, in the first package. */
export async function openLedger(...packages) {
  const node = await (cantonUrl ? openCanton : openSandbox)(packages);
  const packageName = packages[0].unitId.replace(/-[\d.]+$/, "");
  // Before Daml-LF 1.17 a package cannot be asked for by its name.
  const packageRef = /^1\.1[45]$/.test(packages[0].lf) ? packages[0].id : `#${packageName}`;
  const idOf = (name) => (name.split(":").length === 3 ? name : `${packageRef}:${name}`);

  /** A refusal is thrown as an error whose message starts with its code. */
  async function post(path, body) {
    const answer = await node.transport.request({ method: "POST", path, body });
    if (answer.ok) return answer.body;
    throw Object.assign(new Error(`${answer.body.code}: ${answer.body.cause}`), { body: answer.body });
  }

  /** Gives the transaction's events, each with the id of the update. */
  async function submit(submitters, command, options) {
    const actAs = [submitters].flat();
    const commands = { commands: [command].flat(), commandId: randomUUID(), userId: "tests", actAs, ...options };
    const { transaction } = await post("/v2/commands/submit-and-wait-for-transaction", {
      commands,
      transactionFormat: effectsFor(actAs),
    });
    return eventsOf(transaction).map((event) => ({ ...event, updateId: transaction.updateId }));
  }

  return {
    node,
    idOf,
    submit,
    parties: (...hints) => Promise.all(hints.map((hint) => node.allocateParty(hint))),

    /** Gives the created event. */
    create: async (actAs, template, createArguments, options) =>
      (await submit(actAs, { CreateCommand: { templateId: idOf(template), createArguments } }, options))[0],

    /** Gives the choice's result, with the events. `as` names an interface, or another version of the template. */
    async exercise(actAs, { contractId, templateId }, choice, choiceArgument = {}, { as, ...options } = {}) {
      const target = idOf(as ?? templateId.replace(/^\w+:/, ""));
      const events = await submit(
        actAs,
        { ExerciseCommand: { templateId: target, contractId, choice, choiceArgument } },
        options,
      );
      return { result: events[0].exerciseResult, events, updateId: events[0].updateId };
    },

    async seenBy(party, updateId) {
      const { update } = await post("/v2/updates/update-by-id", {
        updateId,
        updateFormat: { includeTransactions: effectsFor([party]) },
      });
      return eventsOf(update.Transaction.value);
    },
  };
}

export const disclosureOf = ({ templateId, contractId, createdEventBlob }) => ({
  templateId,
  contractId,
  createdEventBlob,
});
