// The stage of the scenarios on the sandbox, which runs the purse model's own code.
import { setTimeout } from "node:timers/promises";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import { Participant } from "../conformance/ledger/participant.js";
import { LedgerServer } from "../ledger-server/server.js";
import { submitRoute } from "./mishaps.js";
import { nodePeriod, type Operator } from "./operator.js";
import { type Purse, Stage } from "./stage.js";

function operatorOf(server: LedgerServer): Operator {
  const { clock } = server.state;
  const { history } = server.participant;
  const notConnected = (): never => {
    throw new Rejection("NOT_CONNECTED_TO_ANY_SYNCHRONIZER", 9, "This participant is not connected.");
  };
  return {
    outwaitPeriod: async () => clock.set(clock.now() + BigInt(nodePeriod + 5000) * 1000n),
    prune: async () => history.prune(history.safeToPrune()),
    async restart() {
      await server.close();
      await setTimeout(500);
      server.fail(submitRoute, notConnected, notConnected);
      await server.start(Number(new URL(server.url).port));
    },
  };
}

/** It has two synchronizers, and authentication if there is a secret. */
export async function startServedStage(purse: Purse, secret?: string): Promise<{ stage: Stage; server: LedgerServer }> {
  const synchronizers = ["north", "south"].map((name) => `${name}::1220${"ab".repeat(32)}`);
  const server = await new LedgerServer(
    {},
    { secret, synchronizers, runsDaml: true, maxDeduplicationMs: nodePeriod },
  ).start();
  const participant = await Participant.connect({ url: server.url, secret });
  await participant.upload(purse.dar);
  return { server, stage: new Stage(participant, purse, operatorOf(server)) };
}
