// Each fuzzer runs one seed. It returns "result" or "refusal", and throws on any other outcome.
import { deepStrictEqual, ok } from "node:assert";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { readModel } from "../../dist/api/read-model.js";
import { prepare } from "../../dist/api/settings.js";
import { reporting } from "../../dist/diagnostics/report.js";
import { emit } from "../../dist/emit/emit.js";
import { CodegenError } from "../../dist/index.js";
import { loadRuntime } from "../../dist/run/assets.js";
import { loadTemplates } from "../../dist/run/templates.js";
import { digestOf } from "../../dist/project/workspace.js";
import { Random } from "../../dist/runtime/core/random.js";
import { sample } from "../../dist/runtime/testing.js";
import { dalf, dar, message } from "./archives.js";
import { damlYaml, read, repository, scratch, writeFiles } from "./files.js";
import { fuzzExpressions } from "./fuzz-engine.js";
import { mutateBytes, mutateJson, mutateText } from "./mutations.js";

const filesIn = (folder, pattern) =>
  readdirSync(join(repository, folder), { recursive: true })
    .filter((path) => pattern.test(path) && !/node_modules|generated/.test(path))
    .sort()
    .map((path) => join(repository, folder, path));

const sources = [
  ...filesIn("tests/cases", /\.daml$/),
  ...["parcels", "lab-results", "bike-hire", "library", "tickets"].flatMap((name) =>
    filesIn(`sample-projects/${name}`, /\.daml$/),
  ),
].map((file) => read(file));
const runtime = loadRuntime(false);
const templates = loadTemplates().value;
let folder;

/** Reads and emits. A refusal must name its place, and a result must be valid code. */
async function generateOutcome(name, content) {
  folder ??= scratch({ "daml.yaml": damlYaml("fuzz") });
  writeFiles(folder, { [name]: content });
  const diagnostics = [];
  const input = [name.endsWith(".daml") ? "." : name];
  try {
    const context = await prepare({ input, cwd: folder, config: false });
    const { model } = await reporting((report) => readModel(context, report));
    const options = {
      scope: "s",
      name: "n",
      layout: "single",
      module: "esm",
      jsonSchema: true,
      outputFolder: folder,
      templates,
    };
    const files = emit(
      model,
      runtime,
      options,
      { remember: (_key, _inputs, compute) => compute(), onPackage() {} },
      diagnostics,
    );
    for (const [path, text] of files) {
      if (/module\.(js|d\.ts)$/.test(path)) transformSync(text, { loader: path.endsWith(".js") ? "js" : "ts" });
    }
    return "result";
  } catch (thrown) {
    if (!(thrown instanceof CodegenError)) throw thrown;
    const errors = thrown.diagnostics.filter(({ severity }) => severity === "error");
    ok(
      errors.length > 0 &&
        errors.every(({ file, line, column }) => file && (!file.endsWith(".daml") || (line > 0 && column > 0))),
    );
    return "refusal";
  }
}

const modules = {
  "Shop.Main": {
    types: {
      Colour: { constructors: ["Red", "Green"] },
      Box: { params: ["a"], variant: { Empty: "Unit", Full: ["Shop.Main:Box.Full", "a"] } },
      "Box.Full": { params: ["a"], record: { item: ["Optional", "a"] } },
      Till: {
        record: {
          owner: "Party",
          boxes: ["TextMap", ["Shop.Main:Box", "Shop.Main:Colour"]],
          next: ["ContractId", "Shop.Main:Open"],
        },
      },
    },
    templates: {
      Till: {
        key: "Party",
        choices: { Empty: { argument: "Shop.Main:Till", result: ["List", "Int"] } },
        implemented: ["Shop.Main:Open"],
      },
    },
    interfaces: { Open: { view: "Shop.Main:Till" } },
  },
};
const packages = ["1.6", "1.15", "2.1", "2.2"].map((lf) => dalf({ name: "shop", lf, modules }));

const codecs = [];
for (const file of filesIn("out", /module\.js$/))
  codecs.push(...Object.values(await import(file)).filter((value) => value.decode));

export const fuzzers = {
  source(seed) {
    const random = new Random(seed);
    return generateOutcome("Main.daml", mutateText(random.pick(sources), random));
  },

  zip(seed) {
    const random = new Random(seed);
    return generateOutcome(
      "fuzz.dar",
      mutateBytes(dar(random.pick(packages), [], { "Shop/Main.daml": random.pick(sources) }), random),
    );
  },

  /** The hash is made to fit, or every mutant would be refused for it. */
  package(seed) {
    const random = new Random(seed);
    const payload = mutateBytes(random.pick(packages).payload, random);
    return generateOutcome(
      "fuzz.dalf",
      message([
        [3, payload],
        [4, digestOf(payload)],
      ]),
    );
  },

  expression: fuzzExpressions,

  decoder(seed) {
    const random = new Random(seed);
    const [codec, options] = [random.pick(codecs), { dialect: random.pick(["v1", "v2", "v2-3.4"]) }];
    const { value, error } = codec.safeDecode(mutateJson(codec.encode(sample(codec, seed), options), random), options);
    if (error) ok(error.name === "DecodeError" && Array.isArray(error.path));
    else deepStrictEqual(codec.decode(codec.encode(value, options), options), value);
    return error ? "refusal" : "result";
  },
};
