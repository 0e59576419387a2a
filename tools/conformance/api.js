// Checks every message of the client's tests against Canton's own description of the API.
import { join } from "node:path";
import Ajv from "ajv";
import { parse } from "yaml";
import { read, repository, scratch } from "../../tests/support/files.js";
import { node } from "../../tests/support/processes.js";
import { Tally } from "./tally.js";

/** Also refuses properties that the schema does not name, which catches a misspelt optional one. */
function closed(schema) {
  if (typeof schema !== "object" || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return copy.type === "object" && copy.properties ? { additionalProperties: false, ...copy } : copy;
}

export async function* api(corpus) {
  const folder = corpus.path("canton/community/ledger/ledger-json-api/src/test/resources/json-api-docs");
  const documents = Object.fromEntries(
    ["openapi", "asyncapi"].map((name) => [name, parse(read(folder, `${name}.yaml`))]),
  );
  const ajv = new Ajv({ strict: false, validateFormats: false });
  for (const [name, { components }] of Object.entries(documents))
    ajv.addSchema({ components: closed(components) }, name);
  const validators = new Map();
  const validate = (name, schema, json) => {
    if (!validators.has(schema))
      validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', `"${name}#/`))));
    if (!validators.get(schema)(json)) throw new Error(ajv.errorsText(validators.get(schema).errors));
  };

  const traffic = join(scratch(), "traffic.jsonl");
  const jest = ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "tests/runtime/client.test.js"];
  const { code, stderr } = await node(jest, repository, { LEDGER_TRAFFIC: traffic });
  if (code !== 0) throw new Error(stderr);

  const tallies = {
    request: new Tally("Messages that the client sends fit openapi.yaml and asyncapi.yaml"),
    response: new Tally("So do the test server's answers"),
  };
  for (const entry of read(traffic)
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))) {
    for (const direction of Object.keys(tallies).filter((key) => entry[key] !== undefined)) {
      await tallies[direction].check(`${entry.method} ${entry.path}`, () => {
        if (entry.method === "ws") {
          const { $ref } =
            documents.asyncapi.channels[entry.path][direction === "request" ? "publish" : "subscribe"].message;
          return validate(
            "asyncapi",
            documents.asyncapi.components.messages[$ref.split("/").at(-1)].payload,
            entry[direction],
          );
        }
        const { requestBody, responses } = documents.openapi.paths[entry.path][entry.method];
        const { content } = direction === "request" ? requestBody : responses[entry.status === 200 ? 200 : "default"];
        return validate("openapi", content["application/json"].schema, entry[direction]);
      });
    }
  }
  yield* Object.values(tallies);
}
