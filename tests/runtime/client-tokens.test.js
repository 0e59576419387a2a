// The token function, which is under the same signal, time-out and retries as the request that needs it.
import { failureOf } from "../../build/scenarios/mishaps.js";
import { never, second } from "../../build/simulation/time.js";
import { transportOf } from "../../dist/runtime/memory/transport.js";
import { atDesk, cut, model, order, sending } from "../support/desk.js";

const { Order } = model;
const create = Order.create(order());

const calls = Object.entries({
  "a list": (ledger, options) => ledger.activeContracts(Order, options),
  "a command": (ledger, options) => ledger.submit(create, options),
  "a command under the caller's id": (ledger, options) => ledger.submit(create, { ...options, commandId: "mine" }),
});

/** The desk's transport, on which only some tokens are valid. */
const guarded = (desk, isValid) => ({
  id: "guarded",
  request: async (request) =>
    isValid(request.token) ? desk.transport.request(request) : { ok: false, status: 401, body: "" },
});

describe.each(calls)("%s", (_name, call) => {
  test(
    "ends at its signal while the function hangs",
    atDesk(async (desk) => {
      const [controller, reason] = [new AbortController(), new Error("enough")];
      setTimeout(() => controller.abort(reason), second);
      expect(await failureOf(call(desk.direct({ token: never }), { signal: controller.signal }))).toBe(reason);
      expect(desk.requests).toEqual([]);
    }),
  );

  test(
    "asks again after the function has hung or thrown",
    atDesk(async (desk) => {
      const turns = [never, cut];
      await call(desk.direct({ token: () => turns.shift()?.() ?? "good", timeout: 10 * second }));
      expect(new Set(desk.requests.map(({ token }) => token))).toEqual(new Set(["good"]));
    }),
  );

  test(
    "throws what the function throws once the retries are over",
    atDesk(async (desk) => {
      const [thrown, asked] = [new Error("no issuer"), []];
      const token = () => (asked.push(1), Promise.reject(thrown));
      expect(await failureOf(call(desk.direct({ token, retries: 2 })))).toBe(thrown);
      expect(asked).toHaveLength(3);
    }),
  );

  test(
    "tells the function of a refusal, and goes on with the new token",
    atDesk(async (desk) => {
      const refusals = [];
      const token = (refusal) => (refusal && refusals.push(refusal), refusals.length > 0 ? "new" : "old");
      await call(desk.direct({ token, transport: guarded(desk, (token) => token === "new") }));
      expect(refusals).toEqual([{ refused: "old" }]);
    }),
  );

  test(
    "does not send a refused token twice",
    atDesk(async (desk) => {
      const seen = [];
      const transport = guarded(desk, (token) => void seen.push(token));
      expect((await failureOf(call(desk.direct({ token: () => "old", transport })))).kind).toBe("token-expired");
      expect(seen).toEqual(["old"]);
    }),
  );
});

test(
  "a token that ends between two requests of a command is renewed, and the command commits once",
  atDesk(async (desk) => {
    desk.plan(sending, async () => ({ ok: false, status: 401, body: "" }));
    await desk.direct({ token: (refusal) => (refusal ? "new" : "old") }).submit(create);
    expect([desk.requests.at(-1).token, desk.node.commits.length]).toEqual(["new", 1]);
  }),
);

test(
  "a stream resumes though the function fails while it reconnects",
  atDesk(async (desk) => {
    const { stream } = transportOf(desk.node.participant);
    const [failures, states] = [[], []];
    const breaking = [
      async () => ({ [Symbol.asyncIterator]: () => ({ next: () => (failures.push(cut, cut), cut()) }) }),
    ];
    const ledger = desk.direct({
      token: () => failures.shift()?.() ?? "good",
      transport: { ...desk.transport, stream: (request) => (breaking.shift() ?? stream)(request) },
    });
    const id = await desk.direct().submit(create);
    const events = ledger.stream(Order, { after: 0, onConnection: (state) => states.push(state) });
    expect((await events.next()).value.created).toMatchObject([{ contractId: id }]);
    await events.return();
    expect([failures, states.includes("reconnecting"), states.at(-1)]).toEqual([[], true, "live"]);
  }),
);
