import { dirname, resolve } from "node:path";
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Scalar } from "yaml";
import {
  type DiagnosticCode,
  error,
  Failure,
  gatherEach,
  type Location,
  messageOf,
} from "../diagnostics/diagnostics.js";
import type { Position } from "../ir/model.js";
import type { Workspace } from "./workspace.js";

export type YamlPath = readonly (string | number)[];

export interface Located {
  readonly value: string;
  readonly at: Location;
}

/** Where a value starts, and where those within it do, by key or index. */
interface Place {
  readonly position?: Position;
  readonly inner: ReadonlyMap<unknown, Place>;
}

/** Plain data, so that it can be kept for the next run. */
interface Parsed {
  readonly root: unknown;
  readonly place: Place;
}

const mostFaults = 50;

function positionAt(lines: LineCounter, offset: number): Position {
  const { line, col } = lines.linePos(offset);
  return { line: Math.max(line, 1), column: Math.max(col, 1) };
}

/** `onRepeat` is called for each key that its mapping already has. */
function placeOf(node: unknown, lines: LineCounter, onRepeat: (key: Scalar) => void): Place {
  const inner = new Map<unknown, Place>();
  if (isSeq(node)) node.items.forEach((item, index) => inner.set(index, placeOf(item, lines, onRepeat)));
  for (const { key, value } of isMap(node) ? node.items : []) {
    if (!isScalar(key)) continue;
    if (inner.has(key.value)) onRepeat(key);
    inner.set(key.value, placeOf(value, lines, onRepeat));
  }
  return { position: isNode(node) && node.range ? positionAt(lines, node.range[0]) : undefined, inner };
}

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** A YAML mapping, read key by key with errors that point at the key. Every scalar is text, so `1.10` stays `1.10`. */
export class YamlFile {
  readonly folder: string;
  private readonly text: string;
  private textLines: readonly string[] | undefined;
  private readonly parsed: Parsed;

  constructor(
    readonly file: string,
    private readonly workspace: Workspace,
    private readonly code: DiagnosticCode,
  ) {
    this.folder = dirname(file);
    this.text = workspace.text(file);
    this.parsed = workspace.session.keep(`yaml ${file}`, [this.text], () => this.parse());
    if (this.has() && !isMapping(this.parsed.root))
      this.fail([], "expected keys and values", "Write lines of the form `key: value`.");
  }

  private parse(): Parsed {
    const lines = new LineCounter();
    const document = parseDocument(this.text, {
      schema: "failsafe",
      merge: true,
      // The library compares each key with all before it, which takes minutes on a large file.
      uniqueKeys: false,
      lineCounter: lines,
      prettyErrors: false,
      logLevel: "error",
    });
    const marker = document.errors.length > 0 ? /^<{7}/m.exec(this.text) : null;
    if (marker) {
      const [at, hint] = [
        this.locationAt(lines, marker.index),
        "Resolve the conflict, and delete the lines of its markers.",
      ];
      throw new Failure(error("BAD_YAML", "this is the marker of a merge conflict", at, hint));
    }
    const hint = "Check the indentation (spaces, not tabs), the colons and the quotes.";
    // After one syntax error, the parser's further errors mostly follow from it.
    const faults = document.errors
      .slice(0, 1)
      .map(({ message, pos }) => error("BAD_YAML", message, this.locationAt(lines, pos[0]), hint));
    const place = placeOf(document.contents, lines, ({ value, range }) => {
      const at = this.locationAt(lines, range?.[0] ?? 0);
      if (faults.length < mostFaults)
        faults.push(error("BAD_YAML", `the key ${String(value)} appears twice`, at, "Keep one of the two."));
    });
    if (faults.length > 0) throw new Failure(...faults);
    try {
      return { root: document.toJS(), place };
    } catch (thrown) {
      throw new Failure(error("BAD_YAML", messageOf(thrown), this.locationAt(lines, 0), hint));
    }
  }

  private locate(position: Position): Location {
    this.textLines ??= this.text.split("\n");
    return { file: this.file, ...position, excerpt: this.textLines[position.line - 1] };
  }

  private locationAt(lines: LineCounter, offset: number): Location {
    return this.locate(positionAt(lines, offset));
  }

  at(...path: YamlPath): Location {
    if (path.length === 0) return this.locate({ line: 1, column: 1 });
    const place = path.reduce<Place | undefined>((outer, step) => outer?.inner.get(step), this.parsed.place);
    return place?.position ? this.locate(place.position) : this.at(...path.slice(0, -1));
  }

  fail(path: YamlPath, message: string, hint: string): never {
    throw new Failure(error(this.code, message, this.at(...path), hint));
  }

  private raw(path: YamlPath): unknown {
    let value = this.parsed.root;
    for (const step of path) {
      value =
        typeof value === "object" && value !== null && Object.hasOwn(value, step)
          ? (value as Record<string, unknown>)[step]
          : undefined;
    }
    return value === "" || value === "~" || value === "null" ? undefined : (value ?? undefined);
  }

  has(...path: YamlPath): boolean {
    return this.raw(path) !== undefined;
  }

  isMapping(...path: YamlPath): boolean {
    return isMapping(this.raw(path));
  }

  /** Expands `${NAME}`. An odd run of backslashes escapes it, and runs are halved. */
  private expand(text: string, path: YamlPath): string {
    if (this.raw(["environment-variable-interpolation"]) === "false") return text;
    return text.replace(/(?<!\\)(\\*)\$\{([^}]{1,200})\}/g, (_whole, slashes: string, name: string) => {
      const kept = slashes.slice(0, Math.floor(slashes.length / 2));
      if (slashes.length % 2 === 1) return `${kept}\${${name}}`;
      return (
        kept +
        (this.workspace.variable(name) ??
          this.fail(path, `the variable ${name} is not set`, "Set it in the environment."))
      );
    });
  }

  string(...path: YamlPath): string | undefined {
    const value = this.raw(path);
    if (value === undefined) return undefined;
    return typeof value === "string"
      ? this.expand(value, path)
      : this.fail(path, `expected one value for ${path[0]}`, "Write it on one line, with no list or keys.");
  }

  /** The paths of a list's items. One value on its own counts as a list of one. */
  items(...path: YamlPath): YamlPath[] {
    const value = this.raw(path);
    if (isMapping(value)) this.fail(path, `expected a list for ${path[0]}`, "Start each item with `- `.");
    return (Array.isArray(value) ? value.map((_item, index) => [...path, index]) : [path]).filter((item) =>
      this.has(...item),
    );
  }

  strings(...path: YamlPath): Located[] {
    return gatherEach(this.items(...path), (item) => ({ value: this.string(...item)!, at: this.at(...item) }));
  }

  keys(...path: YamlPath): string[] {
    const value = this.raw(path) ?? {};
    return isMapping(value)
      ? Object.keys(value)
      : this.fail(path, `expected keys and values for ${path[0]}`, "Write lines of the form `key: value`.");
  }

  entries(...path: YamlPath): (Located & { readonly key: string })[] {
    return gatherEach(this.keys(...path), (key) => ({
      key: this.expand(key, [...path, key]),
      value: this.string(...path, key) ?? "",
      at: this.at(...path, key),
    }));
  }

  /** Resolves a path that the file gives, with either kind of separator. */
  resolve(path: string): string {
    return resolve(this.folder, path.replaceAll("\\", "/"));
  }
}
