// Reads an application's package.json, and adds to it.
import { readFileSync } from "node:fs";
import { error, Failure, messageOf } from "../../diagnostics/diagnostics.js";
import { kindOf } from "../../project/disk.js";
import { addString, surroundString } from "./json-edits.js";
import { needsParentheses } from "./shell.js";

type Table = Readonly<Record<string, string | undefined>>;

const dependencySections = ["peerDependencies", "optionalDependencies", "devDependencies", "dependencies"] as const;
type Section = "scripts" | (typeof dependencySections)[number];

type Fields = Readonly<Partial<Record<Section, Table> & Record<"type" | "packageManager" | "workspaces", unknown>>>;

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export class Manifest {
  /** One character a byte, so that bytes that are not UTF-8 are kept too. */
  private text: string;
  private readonly original: string | undefined;

  constructor(readonly file: string) {
    try {
      this.original = kindOf(file) ? readFileSync(file, "latin1") : undefined;
      this.text = this.original ?? '{\n  "private": true\n}\n';
      this.check();
    } catch (thrown) {
      const message = thrown instanceof SyntaxError ? "this is not valid JSON" : messageOf(thrown);
      throw new Failure(error("BAD_CONFIG", message, { file }, "Correct it, and run init again."));
    }
  }

  private check(): void {
    const { fields } = this;
    if (!isObject(fields)) throw new Error("this is not a JSON object");
    for (const section of ["scripts", ...dependencySections] as const) {
      if (section in fields && !isObject(fields[section])) throw new Error(`${section} must be an object`);
    }
  }

  get bytes(): Buffer {
    return Buffer.from(this.text, "latin1");
  }

  get isChanged(): boolean {
    return this.text !== this.original;
  }

  get fields(): Fields {
    return JSON.parse(new TextDecoder().decode(this.bytes)) as Fields;
  }

  /** Some people keep comments among the scripts, as arrays. */
  private strings(section: Section): Table {
    const entries = Object.entries(this.fields[section] ?? {});
    return Object.fromEntries(entries.filter(([, value]) => typeof value === "string"));
  }

  get scripts(): Table {
    return this.strings("scripts");
  }

  /** The dependencies of every kind. */
  get dependencies(): Table {
    return Object.assign({}, ...dependencySections.map((section) => this.strings(section))) as Table;
  }

  /** Makes `command` the first step of a script. A new script goes before the script `before`, or else last. */
  startScriptWith(name: string, command: string, before?: string): void {
    const existing = this.scripts[name];
    if (existing === undefined) this.text = addString(this.text, "scripts", name, command, before);
    else if (existing.trim() === "") this.text = surroundString(this.text, "scripts", name, command, "");
    else {
      const step = needsParentheses(command) ? `(${command})` : command;
      // A command that handles its own failure never has to stop the rest.
      const [open, close] = step === command && needsParentheses(existing) ? "()" : ["", ""];
      this.text = surroundString(this.text, "scripts", name, `${step} && ${open}`, close);
    }
  }

  /** Adds it where a package manager would sort it. */
  addDependency(name: string, specifier: string): void {
    const next = Object.keys(this.fields.dependencies ?? {}).find((other) => other > name);
    this.text = addString(this.text, "dependencies", name, specifier, next);
  }
}
