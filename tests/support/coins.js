// A small model, and what the tests' server needs to know of it.
import WebSocket from "ws";
import { LedgerServer } from "../../build/ledger-server/server.js";
import { createLedger } from "../../dist/runtime/ledger.js";
import { assertion, Rejection } from "../../dist/runtime/memory/rejection.js";

export const source = `
import DA.Map (Map)
data Holding = Holding with amount : Int
interface Asset where
  viewtype Holding
  nonconsuming choice Appraise : Map Text Int controller [] do undefined
interface Pledgeable requires Asset where viewtype Holding
interface Unrelated where
  viewtype Holding
  interface instance Unrelated for Note where view = undefined
template Coin with owner : Party; amount : Int where
  signatory owner
  key owner : Party
  choice Split : (ContractId Coin, ContractId Coin) with part : Int controller owner do undefined
  interface instance Asset for Coin where view = undefined
template Note with owner : Party where signatory owner`;

const templates = {
  "#demo:Main:Coin": {
    signatories: ({ owner }) => [owner],
    key: ({ owner }) => owner,
    choices: {
      Split: {
        controllers: ({ owner }) => [owner],
        run({ owner, amount }, { part }, { run }) {
          if (+part >= +amount) throw assertion("too large a part");
          const [_1, _2] = [part, String(amount - part)].map((share) =>
            run({ CreateCommand: { templateId: "#demo:Main:Coin", createArguments: { owner, amount: share } } }),
          );
          return { _1, _2 };
        },
      },
    },
    interfaces: {
      "#demo:Main:Asset": {
        view: ({ amount }) => {
          if (amount === "13") throw new Error("unlucky");
          return { amount };
        },
        choices: {
          Appraise: {
            consuming: false,
            run: ({ amount }) => [["gold", amount]],
          },
        },
      },
    },
  },
  "#demo:Main:Note": { signatories: ({ owner }) => [owner] },
};

export const submitRoute = "commands/submit-and-wait-for-transaction";

/** A server, and a client of it that waits only briefly. */
export async function startCoinLedger(serverOptions, clientOptions) {
  const server = await new LedgerServer(templates, serverOptions).start();
  const options = { url: `${server.url}/`, actAs: ["alice"], userId: "app", WebSocket, retryDelay: 1, retries: 3 };
  const sent = (route) => server.requests.filter((request) => request.route === route).map(({ body }) => body);
  return { server, sent, ledger: createLedger({ ...options, ...clientOptions }) };
}

/** A fault that answers with the ledger's refusal. */
export const rejecting =
  (...args) =>
  () => {
    throw new Rejection(...args);
  };
