// Judges messages by the openapi.yaml and asyncapi.yaml of one release of Canton.
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import { parse } from "yaml";
import { read } from "../support/files.js";

export type Direction = "request" | "response";

/** One line of the log that the tests' server keeps. */
export interface Exchange extends Partial<Record<Direction, unknown>> {
  /** In lower case, and `ws` for a frame. */
  readonly method: string;
  readonly path: string;
  /** The names of the query's parameters. */
  readonly query?: readonly string[];
  readonly status?: number;
}

interface Content {
  readonly content: Record<string, { readonly schema: object }>;
}

interface Operation {
  readonly parameters?: readonly { readonly name: string; readonly in: string; readonly required?: boolean }[];
  readonly requestBody?: Content;
  readonly responses: Record<string, Content>;
}

interface OpenApi {
  readonly components: object;
  readonly paths: Record<string, Record<string, Operation | undefined> | undefined>;
}

interface AsyncApi {
  readonly components: { readonly messages: Record<string, { readonly payload: object }> };
  readonly channels: Record<string, Record<string, { readonly message: { readonly $ref: string } }> | undefined>;
}

/** Also refuses properties that the schema does not name, which a node would drop without a word. */
function closed(schema: unknown): unknown {
  if (typeof schema !== "object" || schema === null) return schema;
  if (Array.isArray(schema)) return schema.map(closed);
  const copy = Object.fromEntries(Object.entries(schema).map(([key, value]) => [key, closed(value)]));
  return copy.type === "object" && copy.properties ? { additionalProperties: false, ...copy } : copy;
}

function inWords({ instancePath, params, message }: ErrorObject): string {
  const at = (...more: string[]): string =>
    [...instancePath.split("/"), ...more].filter((step) => /\D/.test(step)).join(".");
  if (params.additionalProperty) return `ignores ${at(params.additionalProperty)}`;
  return params.missingProperty ? `requires ${at(params.missingProperty)}` : `${at() || "the body"} ${message}`;
}

/** Gives a function that lists all the ways in which a value departs from one of a file's schemas. */
function judgeOf(components: object): (schema: object, value: unknown) => string[] {
  const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });
  ajv.addSchema({ components: closed(components) }, "api");
  const validators = new Map<object, ValidateFunction>();
  return (schema, value) => {
    if (!validators.has(schema))
      validators.set(schema, ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/'))));
    const validate = validators.get(schema)!;
    return validate(value) ? [] : validate.errors!.map(inWords);
  };
}

const noSuchRoute = "has no such route";

export class ApiDescription {
  private readonly http: OpenApi;
  private readonly sockets: AsyncApi;
  private readonly judgeBody: ReturnType<typeof judgeOf>;
  private readonly judgeFrame: ReturnType<typeof judgeOf>;

  constructor(folder: string) {
    this.http = parse(read(folder, "openapi.yaml"));
    this.sockets = parse(read(folder, "asyncapi.yaml"));
    this.judgeBody = judgeOf(this.http.components);
    this.judgeFrame = judgeOf(this.sockets.components);
  }

  /** The path as the description spells it, such as `/v2/users/{user-id}`. */
  patternOf(path: string): string {
    const fits = (pattern: string): boolean => new RegExp(`^${pattern.replace(/{.*?}/g, "[^/]+")}$`).test(path);
    return path in this.http.paths ? path : (Object.keys(this.http.paths).find(fits) ?? path);
  }

  /** What this release would do with a message other than take it as it is. */
  misfits(exchange: Exchange, direction: Direction): string[] {
    if (exchange.method === "ws") return this.frameMisfits(exchange, direction);
    const operation = this.http.paths[this.patternOf(exchange.path)]?.[exchange.method];
    if (!operation) return [noSuchRoute];
    const { requestBody, responses } = operation;
    const described = direction === "request" ? requestBody : responses[exchange.status === 200 ? 200 : "default"];
    const schema = described?.content["application/json"]?.schema;
    const body = exchange[direction];
    const ofBody = body === undefined ? [] : schema ? this.judgeBody(schema, body) : ["takes no JSON"];
    return direction === "request" ? [...queryMisfits(operation, exchange), ...ofBody] : ofBody;
  }

  private frameMisfits(exchange: Exchange, direction: Direction): string[] {
    const { channels, components } = this.sockets;
    const message = channels[exchange.path]?.[direction === "request" ? "publish" : "subscribe"].message;
    if (!message) return [noSuchRoute];
    return this.judgeFrame(components.messages[message.$ref.split("/").at(-1)!].payload, exchange[direction]);
  }
}

function queryMisfits({ parameters = [] }: Operation, { query = [] }: Exchange): string[] {
  const known = parameters.filter((parameter) => parameter.in === "query");
  return [
    ...query.filter((name) => !known.some((parameter) => parameter.name === name)).map((name) => `ignores ?${name}`),
    ...known.filter(({ name, required }) => required && !query.includes(name)).map(({ name }) => `requires ?${name}`),
  ];
}
