// The stage of the scenarios on the sandbox, which runs the purse model's own code.
import { Participant } from "../conformance/ledger/participant.js";
import { LedgerServer } from "../ledger-server/server.js";
import { type Purse, Stage } from "./stage.js";

/** It has two synchronizers, and authentication if there is a secret. */
export async function startServedStage(purse: Purse, secret?: string): Promise<{ stage: Stage; server: LedgerServer }> {
  const synchronizers = ["north", "south"].map((name) => `${name}::1220${"ab".repeat(32)}`);
  const server = await new LedgerServer({}, { secret, synchronizers, runsDaml: true }).start();
  const participant = await Participant.connect({ url: server.url, secret });
  await participant.upload(purse.dar);
  return { server, stage: new Stage(participant, purse) };
}
