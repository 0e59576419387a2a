// Sends the same requests to a real Canton and to the sandbox, and compares statuses, codes and answers.
import { createSandbox } from "../../../dist/sandbox.js";
import { Skip } from "../../corpus.js";
import { withOptions } from "../../sections.js";
import { routeDifferences } from "./differences.js";
import { freshName, Participant } from "../ledger/participant.js";
import { Tally } from "../tally.js";
import { packages, parties, rights, users } from "./set-up.js";
import { Conversation } from "./conversation.js";
import { commands, reads } from "./ledger.js";
import { signing } from "./signing.js";

const options = {
  url: { type: "string", description: "The JSON Ledger API of a Canton that may be filled with test data." },
} as const;

/** Each place where the sandbox has one thing for another of Canton's. */
function differencesOf(ours: unknown, theirs: unknown, path = ""): string[] {
  if (Object(ours) !== ours || Object(theirs) !== theirs || Array.isArray(ours) !== Array.isArray(theirs))
    return ours === theirs ? [] : [`${path}: ${JSON.stringify(ours)} for ${JSON.stringify(theirs)};`];
  const [left, right] = [ours, theirs] as Record<string, unknown>[];
  return Object.keys({ ...left, ...right }).flatMap((key) => differencesOf(left[key], right[key], `${path}.${key}`));
}

export const routes = withOptions(options, async function* (_corpus, { url }) {
  if (!url) throw new Skip("pass --url, with the JSON Ledger API of a Canton that may be filled with test data");
  const secret = process.env.DAML_LEDGER_SECRET || undefined;
  const sandbox = await createSandbox({ secret });
  const tally = new Tally("Requests that the sandbox answers as Canton does", routeDifferences);
  try {
    const nodes = [
      await Participant.connect({ url, secret }),
      await Participant.connect({ url: await sandbox.listen(0), secret }),
    ];
    for (const [title, play] of Object.entries({ parties, users, packages, commands, reads, signing, rights })) {
      const suffix = freshName("");
      const [theirs, ours] = nodes.map((node) => new Conversation(node, suffix));
      await play(theirs);
      await play(ours);
      for (const [name, expected] of theirs.outcomes)
        await tally.check(`${title}: ${name}`, () => {
          const found = differencesOf(ours.outcomes.get(name), expected);
          if (found.length > 0) throw new Error(found.join(" "));
        });
    }
  } finally {
    await sandbox.close();
  }
  yield tally;
});
