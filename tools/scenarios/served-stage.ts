// The stage of the scenarios on the tests' server.
import { Participant } from "../conformance/ledger/participant.js";
import { LedgerServer } from "../ledger-server/server.js";
import { purseRules } from "./purse-rules.js";
import { type Purse, Stage } from "./stage.js";

/** It has two synchronizers, and authentication if there is a secret. */
export async function startServedStage(purse: Purse, secret?: string): Promise<{ stage: Stage; server: LedgerServer }> {
  const synchronizers = ["north::1220", "south::1220"];
  const server = await new LedgerServer(purseRules(purse.types), {
    secret,
    synchronizers,
    checksParties: true,
  }).start();
  return { server, stage: new Stage(await Participant.connect({ url: server.url, secret }), purse) };
}
