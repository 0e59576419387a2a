import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import WebSocket from "ws";
import { createSandbox } from "../../dist/sandbox.js";
import { callerOf, cashOf, dar, envelope } from "./market.js";

let sandbox, url, bank;

beforeEach(async () => {
  sandbox = await createSandbox({ dars: [dar] });
  [url, bank] = [await sandbox.listen(0), sandbox.allocateParty("bank")];
});
afterEach(() => sandbox.close());

/** `fetch` would not let a test set the Host. */
async function send(path, { body, headers, method = body === undefined ? "GET" : "POST" } = {}) {
  const content = typeof body === "string" || body instanceof Uint8Array ? body : JSON.stringify(body);
  const [response] = await once(request(url + path, { method, headers }).end(content), "response");
  return [response.statusCode, await text(response)];
}

const statusOf = async (...call) => (await send(...call))[0];
const expectStillUp = async () => expect(await statusOf("/v2/state/ledger-end")).toBe(200);
const mint = (owner = bank) => callerOf(sandbox)("commands/submit-and-wait", envelope(bank, cashOf(bank, owner)));
const updates = () => ({ beginExclusive: 0, filter: { filtersByParty: { [bank]: {} } } });

async function openSocket(path, options) {
  const socket = new WebSocket(url.replace("http", "ws") + path, ["daml.ws.auth"], options);
  await once(socket, "open");
  return socket;
}

test("it listens on loopback, and a submit needs a user but no format", async () => {
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const submit = (more) =>
    send("/v2/commands/submit-and-wait-for-transaction", {
      body: { commands: { ...envelope(bank, cashOf(bank)), ...more } },
    });
  expect(await submit()).toEqual([200, expect.stringContaining('"amount":"5.0000000000"')]);
  expect(await submit({ userId: undefined })).toEqual([400, expect.stringContaining("missing a user-id")]);
});

test.each([
  [{ host: "shop.example" }, 403],
  [{ host: "localhost.shop.example" }, 403],
  [{ origin: "https://shop.example" }, 403],
  [{ origin: "http://127.0.0.1.shop.example" }, 403],
  [{ origin: "null" }, 403],
  [{ host: "localhost:5173", origin: "http://localhost:5173" }, 200],
  [{ host: "[::1]:8080" }, 200],
])("with the headers %j, the API, the page and a socket give %d", async (headers, status) => {
  expect([await statusOf("/v2/parties", { headers, body: {} }), await statusOf("/", { headers })]).toEqual([
    status,
    status,
  ]);
  const opening = openSocket("/v2/updates", { headers });
  await (status === 200 ? opening : expect(opening).rejects.toThrow("403"));
});

test("a request over the limit is refused, whether or not it states its length", async () => {
  const body = " ".repeat(11 * 1024 * 1024);
  for (const headers of [{}, { "transfer-encoding": "chunked" }])
    expect(await send("/v2/parties", { body, headers })).toEqual([413, expect.stringContaining("10 MiB")]);
  const socket = await openSocket("/v2/updates");
  socket.send(body);
  expect((await once(socket, "close"))[0]).toBe(1009);
  await expectStillUp();
});

test("no bad request ends it", async () => {
  const deep = "[".repeat(200_000) + "]".repeat(200_000);
  const nested = JSON.stringify(envelope(bank, cashOf(bank))).replace('"EUR"', deep);
  for (const body of ["", "{", "null", "[]", deep, Uint8Array.of(0xff, 0xfe)])
    expect(await statusOf("/v2/commands/submit-and-wait", { body })).toBe(400);
  expect(await statusOf("/v2/commands/submit-and-wait", { body: nested })).toBeGreaterThanOrEqual(400);
  expect([await statusOf("/v2/parties/%"), await statusOf("//"), await statusOf("/v2/dars", { body: "" })]).toEqual([
    400, 404, 400,
  ]);

  const upgrade = "GET /v2/updates HTTP/1.1\r\nHost: localhost\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n";
  for (const raw of [
    "nonsense\r\n\r\n",
    "POST /v2/parties HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{",
    upgrade,
  ])
    await once(connect(new URL(url).port, "127.0.0.1").end(raw).resume(), "close");

  await expect(openSocket("/v2/nothing")).rejects.toThrow("404");
  for (const frame of ["{", "null", '{"beginExclusive":"x"}']) {
    const socket = await openSocket("/v2/updates");
    socket.send(frame);
    await once(socket, "close");
  }
  await expectStillUp();
});

test("a socket gets the history, and then each update as it comes", async () => {
  await mint();
  const socket = await openSocket("/v2/updates");
  const nextOffset = async () => JSON.parse((await once(socket, "message"))[0]).update.Transaction.value.offset;
  socket.send(JSON.stringify(updates()));
  expect(await nextOffset()).toBe(1);
  expect((await Promise.all([nextOffset(), mint()]))[0]).toBe(2);
});

test("an open list that has nothing waits for an update", async () => {
  expect(await send("/v2/updates?stream_idle_timeout_ms=1", { body: updates() })).toEqual([200, "[]"]);
  const waiting = send("/v2/updates?stream_idle_timeout_ms=20000", { body: updates() });
  await expectStillUp();
  await mint();
  expect(JSON.parse((await waiting)[1])).toHaveLength(1);
});

test("the root shows the ledger, and a model's text stays text", async () => {
  const command = cashOf(bank);
  command.CreateCommand.createArguments.price.currency = "<script>EUR";
  await callerOf(sandbox)("commands/submit-and-wait", envelope(bank, command));
  await mint("<b>").catch(() => {});
  const [, page] = await send("/");
  expect(page).toMatch(/Market:Cash[^]*script.{1,6}EUR[^]*Latest refusals/);
  expect(page).not.toMatch(/<script>EUR|"<b>/);
});

test("a port in use is named, and `close` frees one that has open sockets", async () => {
  const [other, port] = [await createSandbox(), Number(new URL(url).port)];
  await expect(other.listen(port)).rejects.toThrow(`port ${port} is in use`);
  await openSocket("/v2/updates");
  await sandbox.close();
  expect(await other.listen(port)).toBe(url);
  await other.close();
});
