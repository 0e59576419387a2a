// Where the sandbox once differed from Canton. With CANTON_URL set, a real node judges these answers.
import { assemble } from "../../build/lf-text/index.js";
import { nameFor, openLedger } from "../engine/ledger.js";

const api = "module Api record Share { part: Int } interface Shared where viewtype Share";
const tokens = (more) => `
  val doubled : Int -> Text -> Text = \\times text -> if times == 0 then text else doubled (times - 1) (text <> text)
  template Memo { owner: Party, text: Text } where signatory [owner]
  template Token { owner: Party, amount: Int ${more} } where
    signatory [owner]
    nonconsuming choice Compare { other: ContractId Token } : Token controller [owner] do { fetch other }
    nonconsuming choice Write { times: Int } : ()
      controller [owner] do { create Memo { owner, text = doubled times "abcdefgh" }; pure () }
    instance Shared { view = Share { part = 100 / amount } }`;

const name = nameFor(api, tokens(""));
const apiPackage = assemble(api, { name: `${name}-api` });
const [one, two] = ["", ", note: Optional Text"].map((more, index) =>
  assemble(tokens(more), { name, version: `${index + 1}.0.0`, dependencies: [apiPackage] }),
);

let ledger, owner;
const createOld = (amount) =>
  ledger.create(owner, "Main:Token", { owner, amount }, { packageIdSelectionPreference: [one.id] });

async function eventsOf({ contractId }, ...cumulative) {
  const body = { contractId, eventFormat: { filtersByParty: { [owner]: { cumulative } } } };
  return (await ledger.node.transport.request({ method: "POST", path: "/v2/events/events-by-contract-id", body })).body;
}

beforeAll(async () => {
  ledger = await openLedger(one, two);
  [owner] = await ledger.parties("owner");
}, 120_000);

test("a contract's archived event names the version that archived it", async () => {
  const token = await createOld("1");
  await ledger.exercise(owner, token, "Archive");
  const { created, archived } = await eventsOf(token);
  expect(created.createdEvent.templateId).toBe(`${one.id}:Main:Token`);
  expect(archived.archivedEvent.templateId).toBe(`${two.id}:Main:Token`);
});

test("a view that fails still names the version that was tried", async () => {
  const value = { interfaceId: `#${name}-api:Api:Shared`, includeInterfaceView: true };
  const { created } = await eventsOf(await createOld("0"), { identifierFilter: { InterfaceFilter: { value } } });
  expect(created.createdEvent.interfaceViews).toMatchObject([
    { viewValue: null, viewStatus: { code: 9 }, implementationPackageId: two.id },
  ]);
});

test.each([
  ["an id of Canton's form is not found", `ca121220${"0".repeat(64)}`, 5],
  ["an id of an older version is not found", `ca101220${"0".repeat(64)}`, 5],
  ["an id of no known version is an internal error", `ff121220${"0".repeat(64)}`, 13],
  ["an id whose suffix is cut short is an internal error", "ca121220", 13],
])("%s", async (_, suffix, grpcCodeValue) => {
  const other = `00${"7".repeat(64)}${suffix}`;
  await expect(ledger.exercise(owner, await createOld("1"), "Compare", { other })).rejects.toMatchObject({
    body: { grpcCodeValue },
  });
});

test("a transaction of 16 MiB is too large for a synchronizer, and one of 1 MiB is not", async () => {
  const token = await createOld("1");
  await expect(ledger.exercise(owner, token, "Write", { times: "21" })).rejects.toThrow(/^MALFORMED_REQUEST/);
  expect((await ledger.exercise(owner, token, "Write", { times: "17" })).events).toHaveLength(2);
}, 60_000);
