// A file of a cache. Whatever is wrong with one, it reads as absent, and a write that fails is skipped.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, extname, join } from "node:path";

const sealBytes = 32;
const user = process.getuid?.();

export interface CacheKind {
  readonly extension: string;
  /** How many files of this kind a folder keeps. The oldest go first. */
  readonly most: number;
}

export class CacheFile {
  private readonly path: string | undefined;

  /** `subject` tells the files of a kind apart. Content is given back only to the `version` that wrote it. */
  constructor(
    folder: string | undefined,
    private readonly kind: CacheKind,
    private readonly subject: string,
    private readonly version: string,
  ) {
    const name = createHash("sha256").update(`${user} ${subject}`).digest("hex");
    this.path = folder && join(folder, name + kind.extension);
  }

  private sealOf(parts: readonly Buffer[]): Buffer {
    const hash = createHash("sha256").update(JSON.stringify([this.kind.extension, this.subject, this.version]));
    for (const part of parts) hash.update(part);
    return hash.digest();
  }

  read(): Buffer | undefined {
    const bytes = this.path && quietly(() => readPrivate(this.path!));
    if (!bytes) return undefined;
    const content = bytes.subarray(sealBytes);
    return this.sealOf([content]).equals(bytes.subarray(0, sealBytes)) ? content : undefined;
  }

  /** `makeContent` is called only once the folder has proved writable. It may give the content in parts. */
  write(makeContent: () => Buffer | Buffer[]): void {
    const { path, kind } = this;
    if (!path) return;
    const draft = `${path.slice(0, -kind.extension.length)}.${process.pid}${kind.extension}`;
    quietly(() => {
      fs.mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      const descriptor = fs.openSync(draft, "wx", 0o600);
      try {
        const parts = [makeContent()].flat();
        // If the disk takes only some of it, the seal will not match.
        fs.writevSync(descriptor, [this.sealOf(parts), ...parts]);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(draft, path);
      forgetOldest(dirname(path), kind);
    });
    quietly(() => fs.unlinkSync(draft));
  }
}

function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The owner is asked of the open file, so that nobody can swap it in between. */
function readPrivate(path: string): Buffer | undefined {
  // A pipe in the file's place would block the opening. A link could lead to any file of the user's, as in a checkout.
  const descriptor = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW);
  try {
    const stats = fs.fstatSync(descriptor);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isFile() && isPrivate ? fs.readFileSync(descriptor) : undefined;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Drafts count too, so those of killed runs go in time. */
function forgetOldest(folder: string, { extension, most }: CacheKind): void {
  const names = fs.readdirSync(folder).filter((name) => /^[\da-f]{64}\./.test(name) && extname(name) === extension);
  if (names.length <= most) return;
  const newestFirst = names
    .map((name) => ({ name, time: fs.lstatSync(join(folder, name)).mtimeMs }))
    .sort((left, right) => right.time - left.time);
  for (const { name } of newestFirst.slice(Math.ceil(most / 2))) quietly(() => fs.unlinkSync(join(folder, name)));
}
