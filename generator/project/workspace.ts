import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { error, Failure, messageOf } from "../diagnostics/diagnostics.js";
import { inMebibytes, sizeLimits } from "../diagnostics/size-limits.js";
import {
  ancestorsOf,
  canonicalPath,
  darsIn,
  expandGlob,
  kindOf,
  type Listing,
  type PathKind,
  fileSignature,
  statOf,
  walk,
} from "./disk.js";
import { isNamed, multiPackageFile, projectFile } from "./file-names.js";
import { type CachedFile, Session } from "./session.js";
import { decodeText } from "./text.js";

type Question = "kind" | "realPath" | "bytes" | "list" | "search" | "glob" | "variable";

/** Digests of the answers, by the question and its arguments as JSON. */
export type Observations = Readonly<Record<string, string>>;

/** A file this young may change again within the same tick of the file system's clock. */
const settleMilliseconds = 2000;

export const digestOf = (content: string | Buffer): string => createHash("sha256").update(content).digest("hex");

/** A run reads the disk and the environment through this. It records each answer, so a later run can tell if any differs. */
export class Workspace {
  readonly observations: Record<string, string> = {};
  private readonly walked = new Set<string>();
  private readonly probed = new Set<string>();
  /** Many dependencies name one path, and resolving it is slow. */
  private readonly realPaths = new Map<string, string>();

  constructor(readonly session = new Session()) {}

  private observe<T>(question: Question, args: readonly string[], answer: T, digest = JSON.stringify([answer])): T {
    const key = JSON.stringify([question, ...args]);
    // The run may have used either of two answers, so no later one counts as the same.
    this.observations[key] = (this.observations[key] ?? digest) === digest ? digest : "changed during the run";
    return answer;
  }

  kind(path: string): PathKind {
    this.probed.add(path);
    return this.observe("kind", [path], kindOf(path));
  }

  realPath(path: string): string {
    if (!this.realPaths.has(path)) this.realPaths.set(path, this.observe("realPath", [path], canonicalPath(path)));
    return this.realPaths.get(path)!;
  }

  variable(name: string): string | undefined {
    const value = process.env[name];
    return this.observe("variable", [name], value, value === undefined ? "" : digestOf(value));
  }

  private listing<T>(question: Question, args: readonly string[], list: (visit: (folder: string) => void) => T): T {
    try {
      return this.observe(
        question,
        args,
        list((visited) => this.walked.add(visited)),
      );
    } catch (thrown) {
      this.observe(question, args, "unreadable");
      throw new Failure(error("CANNOT_READ", `cannot list this folder: ${messageOf(thrown)}`, { file: args[0] }));
    }
  }

  /** The files below a folder whose names end in `suffix`, in any case. Dot folders and node_modules are skipped. */
  list(folder: string, suffix: string): Listing {
    const wanted = (name: string): boolean => name.toLowerCase().endsWith(suffix);
    return this.listing("list", [folder, suffix], (visit) => walk(folder, wanted, visit));
  }

  /** The project files and DARs below a folder. Scripts keep DARs in dot folders, so those are looked for there too. */
  search(folder: string): string[] {
    const wanted = (name: string): boolean =>
      /\.dar$/i.test(name) ||
      (/\.ya?ml$/i.test(name) && (isNamed(name, projectFile) || isNamed(name, multiPackageFile)));
    return this.listing("search", [folder], (visit) => {
      const hidden: string[] = [];
      const { files } = walk(folder, wanted, visit, (path) => hidden.push(path));
      const dars = hidden.filter((path) => basename(path) !== ".git").flatMap((path) => darsIn(path, 1, visit));
      return [...files, ...dars.sort()];
    });
  }

  async glob(pattern: string, cwd: string): Promise<string[]> {
    return this.observe("glob", [pattern, cwd], await expandGlob(pattern, cwd, (visited) => this.walked.add(visited)));
  }

  /** The same bytes give the same object, so results can be kept by identity. */
  bytes(path: string): Buffer {
    this.probed.add(path);
    try {
      const file = this.load(path);
      return this.observe("bytes", [path], file.bytes, file.digest);
    } catch (thrown) {
      this.observe("bytes", [path], "unreadable");
      throw thrown;
    }
  }

  text(path: string): string {
    const bytes = this.bytes(path);
    return (this.session.files.get(path)!.text ??= decodeText(bytes));
  }

  private load(path: string): CachedFile {
    const stats = statOf(path);
    const limit = /\.(dar|dalf|payload)$/i.test(path) ? sizeLimits.archiveBytes : sizeLimits.textBytes;
    if (stats && stats.size > limit)
      throw new Failure(error("LIMIT", `this file is larger than ${inMebibytes(limit)}`, { file: path }));
    if (!stats?.isFile())
      throw new Failure(error("CANNOT_READ", "this is not a file, or its link is broken", { file: path }));

    const signature = fileSignature(stats);
    const cached = this.session.files.get(path);
    if (cached?.signature === signature) return cached;
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch (thrown) {
      throw new Failure(error("CANNOT_READ", `cannot read this file: ${messageOf(thrown)}`, { file: path }));
    }
    const digest = digestOf(bytes);
    const isSettled = Date.now() - stats.ctimeMs > settleMilliseconds;
    const file = {
      ...(cached?.digest === digest ? cached : { bytes, digest }),
      signature: isSettled ? signature : undefined,
    };
    this.session.files.set(path, file);
    return file;
  }

  /** The folders in which a change could alter an answer. */
  folders(): Set<string> {
    // Most paths that a run tries are not there, and so are no link to another folder.
    const targets = [...this.probed].filter(kindOf).map(canonicalPath);
    const parents = new Set([...this.probed, ...targets].map(dirname));
    const existing = [...parents].map((parent) => ancestorsOf(parent).find((folder) => kindOf(folder) === "folder")!);
    return new Set([...this.walked, ...[...new Set(existing)].map(canonicalPath)]);
  }

  /** Asks the same questions again. Contents go first, as they change most often and the next run needs them anyway. */
  async stillHolds(earlier: Observations): Promise<boolean> {
    const keys = Object.keys(earlier);
    for (const key of new Set([...keys.filter((key) => key.startsWith('["bytes"')), ...keys])) {
      const [question, first, second] = JSON.parse(key) as [Question, string, string];
      try {
        await this[question](first, second);
      } catch (thrown) {
        if (!(thrown instanceof Failure)) throw thrown;
      }
      if (this.observations[key] !== earlier[key]) return false;
    }
    return true;
  }
}
