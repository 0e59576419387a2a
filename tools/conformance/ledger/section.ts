// The checks that need a running Canton.
import { Skip } from "../../corpus.js";
import { operatorBy } from "../../scenarios/operator.js";
import { withOptions } from "../../sections.js";
import { models } from "./models.js";
import { Participant } from "./participant.js";
import { scenarios } from "./scenarios.js";

const options = {
  url: { type: "string", description: "The JSON Ledger API of a Canton that may be filled with test data." },
  "all-releases": { type: "boolean", description: "Tries every release of a package, not only the last." },
  restart: { type: "string", description: "A shell command that restarts that node with its data." },
  prune: { type: "string", description: "A shell command that prunes that node as far as it allows." },
} as const;

export const ledger = withOptions(options, async function* (corpus, { url, "all-releases": allReleases, ...commands }) {
  if (!url) throw new Skip("pass --url, with the JSON Ledger API of a Canton that may be filled with test data");
  // From the environment, as other users of a machine can read a command's arguments.
  const { DAML_LEDGER_TOKEN: token, DAML_LEDGER_SECRET: secret } = process.env;
  const participant = await Participant.connect({ url, token: token || undefined, secret: secret || undefined });
  yield* scenarios(participant, operatorBy(commands));
  yield* models(participant, corpus, allReleases);
});
