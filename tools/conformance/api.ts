// Checks every message of the client's tests against Canton's own description of the API.
import { join } from "node:path";
import { Ajv, type ValidateFunction } from "ajv";
import { parse } from "yaml";
import type { Corpus } from "../corpus.js";
import { read, repository, scratch } from "../support/files.js";
import { node } from "../support/processes.js";
import { Tally } from "./tally.js";

type Direction = "request" | "response";

/** One line of the log that the tests' server keeps. */
interface Exchange extends Partial<Record<Direction, unknown>> {
  readonly method: string;
  readonly path: string;
  readonly status?: number;
}

interface Content {
  readonly content: Record<string, { readonly schema: object }>;
}

interface Description {
  readonly components: { readonly messages: Record<string, { readonly payload: object }> };
  readonly channels: Record<string, Record<string, { readonly message: { readonly $ref: string } }>>;
  readonly paths: Record<string, Record<string, { requestBody: Content; responses: Record<string, Content> }>>;
}

/** These tests send only what a right client sends, and get only what a right node answers. */
const tests = ["tests/runtime/client.test.js", "tests/scenarios/"];

/** Also refuses properties that the schema does not name, which catches a misspelt optional one. */
function closed(schema: unknown): unknown {
  if (typeof schema !== "object" || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return copy.type === "object" && copy.properties ? { additionalProperties: false, ...copy } : copy;
}

async function recordTraffic(): Promise<Exchange[]> {
  const log = join(scratch(), "traffic.jsonl");
  const jest = ["--experimental-vm-modules", "node_modules/jest/bin/jest.js", "--runInBand", ...tests];
  const { code, stderr } = await node(jest, repository, { LEDGER_TRAFFIC: log });
  if (code !== 0) throw new Error(stderr);
  const lines = read(log).trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

function httpSchema({ paths }: Description, { method, path, status }: Exchange, direction: Direction): object {
  const fits = (pattern: string): boolean => new RegExp(`^${pattern.replace(/{.*?}/g, "[^/]+")}$`).test(path);
  const { requestBody, responses } = (paths[path] ?? paths[Object.keys(paths).find(fits)!])[method];
  const { content } = direction === "request" ? requestBody : responses[status === 200 ? 200 : "default"];
  return content["application/json"].schema;
}

function socketSchema({ channels, components }: Description, { path }: Exchange, direction: Direction): object {
  const { $ref } = channels[path][direction === "request" ? "publish" : "subscribe"].message;
  return components.messages[$ref.split("/").at(-1)!].payload;
}

function validatorFor(
  description: Description,
  schemaOf: typeof httpSchema,
): (exchange: Exchange, direction: Direction) => void {
  const ajv = new Ajv({ strict: false, validateFormats: false });
  ajv.addSchema({ components: closed(description.components) }, "api");
  const validators = new Map<object, ValidateFunction>();
  return (exchange, direction) => {
    const schema = schemaOf(description, exchange, direction);
    if (!validators.has(schema))
      validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/'))));
    const validate = validators.get(schema)!;
    if (!validate(exchange[direction])) throw new Error(ajv.errorsText(validate.errors));
  };
}

export async function* api(corpus: Corpus): AsyncGenerator<Tally> {
  const folder = corpus.path("canton/community/ledger/ledger-json-api/src/test/resources/json-api-docs");
  const overHttp = validatorFor(parse(read(folder, "openapi.yaml")), httpSchema);
  const overSocket = validatorFor(parse(read(folder, "asyncapi.yaml")), socketSchema);
  const tallies: [Direction, Tally][] = [
    ["request", new Tally("Messages that the client sends fit openapi.yaml and asyncapi.yaml")],
    ["response", new Tally("So do the test server's answers")],
  ];
  for (const exchange of await recordTraffic()) {
    const validate = exchange.method === "ws" ? overSocket : overHttp;
    for (const [direction, tally] of tallies.filter(([name]) => exchange[name] !== undefined))
      await tally.check(`${exchange.method} ${exchange.path}`, () => validate(exchange, direction));
  }
  yield* tallies.map(([, tally]) => tally);
}
