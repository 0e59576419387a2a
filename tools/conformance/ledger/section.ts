// The checks that need a running Canton.
import { type Corpus, Skip } from "../../corpus.js";
import type { SectionOptions } from "../../sections.js";
import type { Tally } from "../tally.js";
import { models } from "./models.js";
import { Participant } from "./participant.js";
import { scenarios } from "./scenarios.js";

export async function* ledger(corpus: Corpus, options: SectionOptions): AsyncGenerator<Tally> {
  const { url, "all-releases": allReleases } = options;
  if (!url) throw new Skip("pass --url, with the JSON Ledger API of a Canton that may be filled with test data");
  // From the environment, as other users of a machine can read a command's arguments.
  const { DAML_LEDGER_TOKEN: token, DAML_LEDGER_SECRET: secret } = process.env;
  const participant = await Participant.connect({ url, token: token || undefined, secret: secret || undefined });
  yield* scenarios(participant);
  yield* models(participant, corpus, allReleases);
}
