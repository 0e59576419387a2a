// Type-checks da-marketplace's front-end against `codegen js` output. It installs that front-end's dependencies.
import { ok } from "node:assert";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { generateJs } from "../../dist/index.js";
import type { Corpus } from "../corpus.js";
import { read, scratch, writeFiles } from "../support/files.js";
import { node, run } from "../support/processes.js";
import { frontEndFailures } from "./known-failures.js";
import { Tally } from "./tally.js";

const movedTo = { "@daml/ledger": "2.10.4", "@daml/types": "2.10.4", typescript: "5.9" };

/** A wrong use of generated code. If it goes unreported, the compiler has not checked the rest either. */
const planted = {
  file: "src/planted.ts",
  text: 'import { Marketplace } from "@daml.js/da-marketplace";\nexport const wrong: number = Marketplace.Custody.Service.Service.templateId;',
};

const castOfChoice = /TS2352[^]*The types returned by 'template\(\)' are incompatible/;

async function errorsIn(folder: string): Promise<string[]> {
  // The source of @daml/react is not written for isolatedModules.
  const flags = ["--pretty", "false", "--noErrorTruncation", "--isolatedModules", "false"];
  const { stdout } = await node(["node_modules/typescript/bin/tsc", ...flags], folder);
  return stdout.split(/\n(?=\S)/).filter((error) => error.trim());
}

export async function* frontEnd(corpus: Corpus): AsyncGenerator<Tally> {
  const [ui, folder] = [corpus.path("da-marketplace/ui"), scratch()];
  for (const name of ["src", "tsconfig.json"]) cpSync(join(ui, name), join(folder, name), { recursive: true });
  await generateJs({ input: [corpus.path("da-marketplace")], output: join(folder, "daml.js") });
  await generateJs({ input: [ui], output: join(folder, "daml-ui.js"), scope: "daml-ui.js" });

  const { dependencies, devDependencies } = JSON.parse(read(ui, "package.json").replaceAll("file:../", "file:"));
  const types = Object.entries<string>(devDependencies).filter(([name]) => name.startsWith("@types/"));
  // Daml Hub's log-in library takes no generated types, so it is left untyped.
  delete dependencies["@daml/hub-react"];
  delete dependencies["@daml/react"];
  writeFiles(folder, {
    "package.json": JSON.stringify({ dependencies: { ...dependencies, ...Object.fromEntries(types), ...movedTo } }),
    "src/hub-react.d.ts": 'declare module "@daml/hub-react";',
    [planted.file]: planted.text,
  });
  const installed = await run("npm", ["install", "--legacy-peer-deps", "--ignore-scripts"], folder);
  if (installed.code !== 0) throw new Error(installed.stderr);

  // Not every registry has @daml/react 2.10, so its source at the release's tag is used.
  const react = join(folder, "node_modules/@daml/react");
  cpSync(corpus.path("daml-v2.10.4/sdk/language-support/ts/daml-react"), react, { recursive: true });
  writeFiles(react, { "package.json": JSON.stringify({ name: "@daml/react", types: "index.ts" }) });

  const tally = new Tally(
    "Files of da-marketplace's front-end have no type error that involves generated code",
    frontEndFailures,
  );
  const errors = await errorsIn(folder);
  ok(
    errors.some((error) => error.startsWith(`${planted.file}(2,14): error TS2322`)),
    "The compiler missed a planted error",
  );
  const generatedName = /daml(-ui)?\.js|(Template|Choice|ContractId|CreateEvent|Serializable)\b/;
  for (const file of corpus.files("src/**/*.{ts,tsx}", "da-marketplace/ui").map((path) => path.slice(ui.length + 1))) {
    const own = errors.filter((error) => error.startsWith(`${file}(`));
    const involved = own.filter((error) => generatedName.test(error));
    await tally.check(file, () => {
      if (involved.length === 0) return;
      throw new Error(
        involved.find((error) => !castOfChoice.test(error)) ?? "it only casts choices to those of other templates",
      );
    });
  }
  tally.failures.push(...errors.filter((error) => !error.startsWith("src/")));
  console.error(`  ${errors.length - 1} errors in all`);
  yield tally;
}
