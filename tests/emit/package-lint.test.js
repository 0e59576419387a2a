// publint and Are the Types Wrong, on the generator's package and on each layout and module format.
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { generate, generateJs } from "../../dist/index.js";
import { damlYaml, project, repository, scratch } from "../support/files.js";
import { node, run } from "../support/processes.js";

const attw = join(repository, "node_modules/@arethetypeswrong/cli/dist/index.js");
const model = project(".", damlYaml("dairy"), {
  "Farm.Milk": "template Churn with owner : Party where signatory owner",
});

/** What the two say of a folder's packed package. `profile` leaves out the ways of loading that it does not offer. */
async function complaintsOf(folder, profile) {
  const destination = scratch();
  const { stdout } = await run("npm", ["pack", "--ignore-scripts", "--pack-destination", destination], folder);
  const tarball = stdout.trim().split("\n").at(-1);
  await run("tar", ["-xzf", tarball], destination);
  const { messages, pkg } = await publint({ pkgDir: join(destination, "package"), pack: false, level: "warning" });
  const types = await node([attw, tarball, "--format", "ascii", "--no-color", ...profile], destination);
  return [
    // The packages of one output depend on each other by `file:`, as the official ones do.
    ...messages
      .filter(({ code }) => code !== "LOCAL_DEPENDENCY")
      .map((message) => formatMessage(message, pkg, { color: false })),
    ...(types.code === 0 ? [] : [types.stdout + types.stderr]),
  ];
}

const esmOnly = ["--ignore-rules", "cjs-resolves-to-esm"];

test.concurrent("the generator's package", async () => {
  expect(await complaintsOf(repository, esmOnly)).toEqual([]);
});

const foldersOf = { single: ["."], packages: ["dairy-1.0.0", "runtime"] };

describe.each(Object.keys(foldersOf))("the %s layout", (layout) => {
  test.concurrent.each(["esm", "cjs", "both"])("as %s", async (module) => {
    const { outputFolder } = await generate({ cwd: scratch(model), layout, module, jsonSchema: true });
    for (const folder of foldersOf[layout])
      expect(await complaintsOf(join(outputFolder, folder), module === "esm" ? esmOnly : [])).toEqual([]);
  });
});

test.concurrent("the output of codegen js", async () => {
  const { outputFolder } = await generateJs({ cwd: scratch(model), output: "out" });
  for (const folder of foldersOf.packages) expect(await complaintsOf(join(outputFolder, folder), [])).toEqual([]);
});
