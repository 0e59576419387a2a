// Runs each release's own tests of the runtime, and compiles its docs' examples, against today's build.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Skip } from "../corpus.js";
import { link, read, repository, scratch, writeFiles } from "../support/files.js";
import { node, type Outcome, run } from "../support/processes.js";
import { differencesFrom } from "./released-differences.js";
import { Tally } from "./tally.js";

/** By commit: the arguments with which its tools/ready.js builds, and its tests of the runtime. */
const releases = {
  "419d6ad": { build: [], tests: ["tests/client.test.js", "tests/codecs.test.js", "tests/helpers.test.js"] },
  "645a431": { build: ["--tools"], tests: ["tests/runtime/", "tests/scenarios/"] },
};

export type Release = keyof typeof releases;

interface JestReport {
  readonly testResults: readonly {
    readonly name: string;
    readonly message: string;
    readonly assertionResults: readonly { fullName: string; status: string; failureMessages: string[] }[];
  }[];
}

function succeeded({ code, stdout, stderr }: Outcome): void {
  if (code !== 0) throw new Error(stdout + stderr);
}

async function built(release: Release): Promise<string> {
  const folder = scratch();
  const archive = join(scratch(), "release.tar");
  if ((await run("git", ["archive", "--output", archive, release], repository)).code !== 0)
    throw new Skip(`this clone lacks the commit ${release}`);
  succeeded(await run("tar", ["-xf", archive], folder));
  link(join(repository, "node_modules"), join(folder, "node_modules"));
  succeeded(await node(["tools/ready.js", ...releases[release].build], folder));
  return folder;
}

/** Only the public entries are replaced. The release's test server keeps its own inner modules, as a user's would. */
function pointAtToday(folder: string): void {
  const runtime = readdirSync(join(folder, "dist/runtime")).filter((name) => name.endsWith(".js"));
  for (const entry of ["dist/index.js", ...runtime.map((name) => `dist/runtime/${name}`)])
    writeFiles(folder, { [entry]: `export * from ${JSON.stringify(join(repository, entry))};\n` });
}

async function checkTests(tally: Tally, folder: string, selection: readonly string[]): Promise<void> {
  const file = join(scratch(), "report.json");
  const jest = ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--runInBand", "--forceExit"];
  await node([...jest, "--json", "--outputFile", file, ...selection], folder, { FORCE_COLOR: "0" });
  for (const { name, message, assertionResults } of (JSON.parse(read(file)) as JestReport).testResults) {
    if (assertionResults.length === 0) throw new Error(`${name} did not run: ${message}`);
    for (const { fullName, status, failureMessages } of assertionResults) {
      if (status === "pending") continue;
      await tally.check(fullName, () => {
        if (status !== "passed") throw new Error(failureMessages.join("\n"));
      });
    }
  }
}

export async function* released(): AsyncGenerator<Tally> {
  for (const release of Object.keys(releases) as Release[]) {
    const folder = await built(release);
    pointAtToday(folder);
    const tally = new Tally(`Tests of release ${release} that today's runtime passes`, differencesFrom(release));
    await checkTests(tally, folder, releases[release].tests);
    await checkTests(tally, folder, ["tests/docs.test.js", "--testNamePattern", "^the (scripts|examples) compile"]);
    yield tally;
  }
}
