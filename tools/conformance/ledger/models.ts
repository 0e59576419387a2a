// Tries the corpus's models on a running participant.
import { readFileSync, rmSync } from "node:fs";
import { WebSocket } from "ws";
import type * as Client from "../../../dist/runtime/ledger.js";
import { type Corpus, Skip } from "../../corpus.js";
import { type Generated, loadGenerated } from "../../models.js";
import type { Tally } from "../tally.js";
import type { Participant } from "./participant.js";
import { lf2Dars } from "./releases.js";
import { Stock } from "./stock.js";
import { Tallies } from "./tallies.js";
import { Trial } from "./trial.js";

/** A DAR is uploaded as it is, so its refusal says nothing about the generated code. */
function skipIfRefused(error: Error): never {
  const [, code] = /^packages gave 400: .*?"code":"(\w+)"/.exec(error.message) ?? [];
  throw code ? new Skip(`the ledger refuses the DAR itself, with ${code}`) : error;
}

export async function* models(participant: Participant, corpus: Corpus, allReleases = false): AsyncGenerator<Tally> {
  const dars = await lf2Dars(corpus);
  if (dars.length === 0) throw new Skip("no Daml-LF 2 DAR is checked out");
  const [synchronizerId] = participant.synchronizers;
  const parties: string[] = [];
  for (const hint of ["alice", "bob", "carol"]) parties.push(await participant.party(hint, [synchronizerId]));
  const user = await participant.user(parties);

  const [tallies, stock] = [new Tallies(), new Stock()];
  for (const { file, isLast } of dars) {
    if (!isLast && !allReleases) {
      tallies.uploads.leaveOut(corpus.show(file), "a later release is tried; --all-releases tries this one too");
      continue;
    }
    console.error(`  ${corpus.show(file)}`);
    const upload = async (): Promise<Generated> => {
      await participant.upload(readFileSync(file), [synchronizerId]).catch(skipIfRefused);
      return loadGenerated([file]);
    };
    const generated = await tallies.uploads.check(corpus.show(file), upload);
    if (!generated) continue;
    const { createLedger } = await generated.load<typeof Client>("runtime/ledger.js");
    const ledger = createLedger({ url: participant.url, ...user, actAs: parties, WebSocket });
    await new Trial({ generated, ledger, parties, synchronizerId, stock, tallies }).run();
    rmSync(generated.output, { recursive: true });
  }
  yield* Object.values(tallies);
}
