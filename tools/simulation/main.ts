// Usage: npm run simulate -- [seeds] [first seed] [--without comparison|period|search]
// With one seed, it also prints each call and each commit.
import { parseArgs } from "node:util";
import { printTable } from "../sections.js";
import { useScratchSpace } from "../support/scratch-space.js";
import { type Call, ledgerKinds } from "./application.js";
import { loadClient, type Safeguard, safeguards } from "./client.js";
import { generateModel } from "./model.js";
import { commitsOf } from "./rules.js";
import { type Run, runSeed } from "./run.js";

const { values, positionals } = parseArgs({ options: { without: { type: "string" } }, allowPositionals: true });
const [count = 10_000, firstSeed = 0] = positionals.map(Number);
const without = values.without as Safeguard | undefined;
if (!(count > 0 && firstSeed >= 0) || (without && !safeguards.includes(without))) {
  console.error(`Usage: npm run simulate -- [seeds] [first seed] [--without ${safeguards.join("|")}]`);
  process.exit(2);
}

const endOf = ({ receipt, error }: Call): string =>
  receipt ? "committed" : error ? (error.kind ?? "aborted") : "crashed";

function tell({ stories, commits }: Run): void {
  const start = Math.min(...stories.map(({ calls }) => calls[0].startedAt));
  for (const story of stories) {
    const which = ({ commands }: { commands: string }): string =>
      commands === JSON.stringify(story.commands) ? "commands" : "other commands";
    const kinds = story.commands.flatMap(Object.keys).join(", ");
    console.log(`${kinds}, under ${story.hasOwnId ? "the caller's" : "the client's"} id, period ${story.period} ms`);
    for (const call of story.calls) {
      const times = `${call.startedAt - start} to ${call.endedAt - start} ms`;
      console.log(`  ${times}, ${which(call)}: ${endOf(call)} ${call.error?.message.replaceAll("\n", " ") ?? ""}`);
    }
    for (const commit of commitsOf(story, commits))
      console.log(`  ${which(commit)} of ${commit.sentAt - start} ms committed at ${commit.at - start} ms`);
  }
}

useScratchSpace();
const [client, model] = [await loadClient(without), await generateModel()];
const rows = new Map<string, number[]>();
function note(row: string, { kind }: Run): void {
  if (!rows.has(row)) rows.set(row, new Array(ledgerKinds.length).fill(0));
  rows.get(row)![ledgerKinds.indexOf(kind)]++;
}

let shown = 0;
for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  const run = await runSeed(client, model, seed);
  if (count === 1) tell(run);
  note("Seeds", run);
  for (const call of run.stories.flatMap(({ calls }) => calls)) note(`Calls: ${endOf(call)}`, run);
  for (const rule of new Set(run.breaches.map(({ rule }) => rule))) note(`Seeds that break rule ${rule}`, run);
  for (const { rule, what } of run.breaches) {
    if (shown++ < 20) console.error(`Seed ${seed} (${run.kind}) breaks rule ${rule}. ${what}`);
    process.exitCode = 1;
  }
}
printTable(
  ["", ...ledgerKinds],
  [...rows].sort().map(([name, counts]) => [name, ...counts]),
);
