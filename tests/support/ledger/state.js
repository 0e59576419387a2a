// The contracts and transactions of the test ledger. Templates are described in JavaScript, as it runs no Daml.
import { createHash } from "node:crypto";

export const synchronizerId = "test-synchronizer::1220";
const time = "2025-01-01T00:00:00Z";

const hash = (text) => createHash("sha256").update(text).digest("hex");

/** The HTTP status and the gRPC code of each error category. */
const categories = {
  1: [503, 14],
  2: [409, 10],
  3: [504, 4],
  4: [500, 13],
  6: [401, 16],
  7: [403, 7],
  8: [400, 3],
  9: [400, 9],
  10: [409, 6],
  11: [404, 5],
};

export class Rejection extends Error {
  constructor(code, errorCategory, cause, more = {}) {
    super(cause);
    const [status, grpcCodeValue] = categories[errorCategory];
    this.status = status;
    this.body = { code, cause, errorCategory, grpcCodeValue, context: {}, resources: [], ...more };
  }
}

export const assertion = (cause) => new Rejection("DAML_FAILURE", 9, `Interpretation error: ${cause}`);

/** Events name a package by id, and commands by name. */
function identify(namedId) {
  const [name, ...entity] = namedId.slice(1).split(":");
  return { templateId: [hash(name), ...entity].join(":"), packageName: name };
}

/** One transaction in the making. Nothing is stored until all of its commands have passed. */
class Draft {
  nodes = [];
  consumed = new Set();

  constructor(state, actAs) {
    this.state = state;
    this.actAs = actAs;
  }

  authorize(needed, given, action) {
    const missing = needed.filter((party) => !given.includes(party));
    if (missing.length > 0)
      throw new Rejection(
        "DAML_AUTHORIZATION_ERROR",
        8,
        `${action} requires authorizers ${missing}, but only ${given} were given`,
      );
  }

  create(templateId, payload, authority = this.actAs) {
    const template = this.state.templates[templateId];
    if (!template) throw new Rejection("TEMPLATES_OR_INTERFACES_NOT_FOUND", 11, `No template ${templateId}`);
    const [signatories, observers] = [template.signatories(payload), template.observers?.(payload) ?? []];
    this.authorize(signatories, authority, "The create");
    if (template.ensure?.(payload) === false) throw assertion("Template precondition violated");
    const contractId = `00${hash(String(this.state.serial++))}`;
    const contract = {
      contractId,
      templateId,
      template,
      payload,
      signatories,
      observers,
      stakeholders: [...signatories, ...observers],
    };
    this.nodes.push({ contract, nodeId: this.nodes.length });
    return contractId;
  }

  find(matches, disclosed, readers) {
    const known = [...this.state.active.values(), ...this.nodes.map(({ contract }) => contract)];
    const isVisible = ({ stakeholders, contractId }) =>
      disclosed.includes(contractId) || stakeholders.some((party) => readers.includes(party));
    const contract = known.find(
      (candidate) => matches(candidate) && !this.consumed.has(candidate) && isVisible(candidate),
    );
    if (!contract) throw new Rejection("CONTRACT_NOT_FOUND", 11, "Contract could not be found");
    return contract;
  }

  exercise(contract, { templateId, choice, choiceArgument }) {
    const owner = templateId === contract.templateId ? contract.template : contract.template.interfaces?.[templateId];
    const definition = choice === "Archive" ? { controllers: () => contract.signatories } : owner?.choices?.[choice];
    if (!definition) throw new Rejection("COMMAND_PREPROCESSING_FAILED", 8, `${templateId} has no choice ${choice}`);
    const { controllers, consuming = true, run } = definition;
    const actingParties = controllers(contract.payload, this.actAs);
    this.authorize(actingParties, this.actAs, `The exercise of ${choice}`);
    if (consuming) this.consumed.add(contract);

    const exercise = { choice, choiceArgument, consuming, actingParties };
    this.nodes.push({ contract, nodeId: this.nodes.length, exercise });
    const create = (id, payload) => this.create(id, payload, [...actingParties, ...contract.signatories]);
    exercise.exerciseResult = run ? run(contract.payload, choiceArgument, create) : {};
    exercise.lastDescendantNodeId = this.nodes.length - 1;
  }
}

export class LedgerState {
  serial = 0;
  active = new Map();
  transactions = [];

  constructor(templates) {
    this.templates = templates;
  }

  get end() {
    return this.transactions.length;
  }

  commit({ commands, commandId, actAs, readAs = [], disclosedContracts = [] }) {
    const draft = new Draft(this, actAs);
    const disclosed = disclosedContracts.map(({ createdEventBlob }) => atob(createdEventBlob));
    for (const [kind, body] of commands.flatMap(Object.entries)) {
      const contractId = kind.startsWith("Create")
        ? draft.create(body.templateId, body.createArguments)
        : body.contractId;
      const hasKey = ({ template, payload }) =>
        JSON.stringify(template.key?.(payload)) === JSON.stringify(body.contractKey);
      const matches = contractId ? (contract) => contract.contractId === contractId : hasKey;
      if (body.choice) draft.exercise(draft.find(matches, disclosed, [...actAs, ...readAs]), body);
    }

    // As on Canton, a command is interpreted before it is found to be a duplicate.
    const earlier = this.transactions.find((transaction) => transaction.commandId === commandId);
    if (earlier) {
      const context = { completion_offset: String(earlier.offset) };
      throw new Rejection("DUPLICATE_COMMAND", 10, "A command with this id has already been processed", { context });
    }
    const transaction = { commandId, offset: this.end + 1, nodes: draft.nodes };
    for (const { contract, nodeId, exercise } of draft.nodes) {
      if (!exercise)
        this.active.set(
          contract.contractId,
          Object.assign(contract, { created: { offset: transaction.offset, nodeId } }),
        );
      else if (exercise.consuming) Object.assign(contract, { archived: { offset: transaction.offset, nodeId } });
    }
    for (const { contractId } of draft.consumed) this.active.delete(contractId);
    this.transactions.push(transaction);
    return transaction;
  }

  get contracts() {
    return this.transactions.flatMap(({ nodes }) =>
      nodes.filter(({ exercise }) => !exercise).map(({ contract }) => contract),
    );
  }

  /** The filter of an event format that lets a contract through, if any does. */
  filterFor({ filtersByParty = {}, filtersForAnyParty }, { stakeholders, templateId, template }, witnesses = []) {
    const lists = [filtersForAnyParty, ...[...stakeholders, ...witnesses].map((party) => filtersByParty[party])];
    const filters = lists
      .flatMap((list) => list?.cumulative ?? [])
      .map(({ identifierFilter }) => Object.values(identifierFilter)[0].value);
    return filters.find((filter) =>
      filter.interfaceId ? template.interfaces?.[filter.interfaceId] : (filter.templateId ?? templateId) === templateId,
    );
  }

  createdEvent(
    { contractId, templateId, template, payload, signatories, observers, stakeholders, created },
    { interfaceId, includeCreatedEventBlob },
  ) {
    const viewValue = interfaceId && template.interfaces[interfaceId].view(payload);
    const viewStatus = viewValue ? { code: 0, message: "" } : { code: 9, message: "The view failed" };
    return {
      ...created,
      ...identify(templateId),
      contractId,
      representativePackageId: identify(templateId).templateId.split(":")[0],
      contractKey: template.key?.(payload),
      createArgument: payload,
      createdEventBlob: includeCreatedEventBlob ? btoa(contractId) : "",
      interfaceViews: interfaceId ? [{ interfaceId: identify(interfaceId).templateId, viewStatus, viewValue }] : [],
      witnessParties: stakeholders,
      signatories,
      observers,
      createdAt: time,
      acsDelta: true,
    };
  }

  archivedEvent({ contractId, templateId, stakeholders, archived }) {
    return { ...archived, ...identify(templateId), contractId, witnessParties: stakeholders };
  }

  render({ commandId, offset, nodes }, { eventFormat, transactionShape }) {
    const showsEffects = transactionShape === "TRANSACTION_SHAPE_LEDGER_EFFECTS";
    const actors = showsEffects ? nodes.flatMap(({ exercise }) => exercise?.actingParties ?? []) : [];
    const events = nodes.flatMap(({ contract, nodeId, exercise }) => {
      const filter = this.filterFor(eventFormat, contract, actors);
      if (!filter) return [];
      if (!exercise) return [{ CreatedEvent: this.createdEvent(contract, filter) }];
      if (showsEffects)
        return [
          {
            ExercisedEvent: {
              ...this.archivedEvent(contract),
              ...exercise,
              offset,
              nodeId,
              acsDelta: exercise.consuming,
            },
          },
        ];
      return exercise.consuming ? [{ ArchivedEvent: this.archivedEvent(contract) }] : [];
    });
    return {
      updateId: `1220${hash(`update ${offset}`)}`,
      commandId,
      offset,
      events,
      effectiveAt: time,
      recordTime: time,
      synchronizerId,
    };
  }

  activeEntries({ activeAtOffset, eventFormat }) {
    return this.contracts.flatMap((contract) => {
      const filter = this.filterFor(eventFormat, contract);
      const wasActive = contract.created.offset <= activeAtOffset && !(contract.archived?.offset <= activeAtOffset);
      if (!filter || !wasActive) return [];
      return [
        {
          contractEntry: {
            JsActiveContract: {
              createdEvent: this.createdEvent(contract, filter),
              synchronizerId,
              reassignmentCounter: 0,
            },
          },
        },
      ];
    });
  }
}
