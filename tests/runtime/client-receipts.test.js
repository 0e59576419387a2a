// What `transact` and `useSubmit` say of a transaction.
import { failureOf } from "../../build/scenarios/mishaps.js";
import { forbidden } from "../../build/simulation/model.js";
import { createdContracts, disclose } from "../../dist/runtime/ledger.js";
import { submissionsTo } from "../../dist/runtime/react/submissions.js";
import { answerLost, atDesk, model, order, sending } from "../support/desk.js";

const { Order, Quote } = model;
const { terms } = order();

test.each([
  ["direct", "arrives"],
  ["direct", "is lost"],
  ["signing", "arrives"],
  ["signing", "is lost"],
])(
  "the %s ledger gives a whole receipt if the answer %s",
  atDesk(async (desk, kind, fate) => {
    if (fate === "is lost") desk.plan(sending, answerLost);
    const receipt = await desk[kind]().transact([Order.create(order())], { includeCreatedEventBlob: true });
    const [{ updateId, offset, at }] = desk.node.commits;
    const [synchronizerId] = desk.node.participant.state.synchronizers;
    expect(receipt).toMatchObject({ updateId, offset, synchronizerId });
    expect(Date.parse(receipt.recordTime)).toBe(at);
    const listed = await desk.direct().activeContracts(Order, { includeCreatedEventBlob: true });
    expect(createdContracts(receipt, Order)).toEqual(listed);
    expect(receipt.created.map(disclose)).toEqual(listed.map(disclose));
  }),
);

test(
  "it lists only the contracts that are left, and has blobs only if asked",
  atDesk(async (desk) => {
    const amend = Order.Amend.createAndExercise(order(), { reference: "b", terms, note: null });
    const receipt = await desk.direct().transact([amend, Quote.create(order())]);
    expect(receipt.created.map(({ contractId }) => contractId)).toEqual(receipt.results);
    expect(receipt.created.filter(({ createdEventBlob }) => createdEventBlob)).toEqual([]);
    expect(createdContracts(receipt, Order).map(({ payload }) => payload.reference)).toEqual(["b"]);
  }),
);

test(
  "useSubmit keeps the last receipt until the next command or a reset",
  atDesk(async (desk) => {
    const { getSnapshot } = submissionsTo(desk.direct());
    const { submit, transact, reset } = getSnapshot();
    const id = await submit(Order.create(order()));
    expect(getSnapshot().receipt).toMatchObject({ results: [id], updateId: desk.node.commits[0].updateId });

    const pending = transact([Quote.create(order())]);
    expect(getSnapshot()).toMatchObject({ isPending: true, receipt: undefined });
    expect(await pending).toBe(getSnapshot().receipt);
    reset();
    expect(getSnapshot().receipt).toBeUndefined();

    const error = await failureOf(transact([Order.create(order({ reference: forbidden }))]));
    expect(getSnapshot()).toMatchObject({ isPending: false, receipt: undefined, error });
  }),
);
