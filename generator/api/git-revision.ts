// Lays out a project as it was at a git revision, in a temporary folder. The repository is only read.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, lstatSync, mkdirSync, mkdtempSync, realpathSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { error, Failure, messageOf } from "../diagnostics/diagnostics.js";

/** What a run may read, beside symbolic links. */
const inputName = /\.(daml|ya?ml|dar|dalf)$|(^|\/)daml\.lock$/i;
const symbolicLink = "120000";

function fail(message: string, hint: string): never {
  throw new Failure(error("NO_INPUT", message, undefined, hint));
}

function git(cwd: string, args: readonly string[], options: { input?: string; index?: string } = {}): string {
  const env = options.index ? { ...process.env, GIT_INDEX_FILE: options.index } : process.env;
  try {
    const settings = ["-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false"];
    return execFileSync("git", [...settings, ...args], {
      cwd,
      env,
      input: options.input,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: Infinity,
    });
  } catch (thrown) {
    const { stderr, code } = thrown as { stderr?: string; code?: string };
    if (code === "ENOENT") fail("--against needs git, which is not installed", "Install it, or pass OLD and NEW.");
    fail(
      `git ${args[0]} failed: ${stderr?.trim() || messageOf(thrown)}`,
      "Run it in a git repository, or pass OLD and NEW.",
    );
  }
}

/** The nearest folder that exists, since a path may be a file or a pattern. */
const folderOf = (path: string): string =>
  statSync(path, { throwIfNoEntry: false })?.isDirectory() ? path : folderOf(dirname(path));

function withoutLinks(path: string): string {
  const folder = folderOf(path);
  return join(realpathSync(folder), relative(folder, path));
}

export class Revision {
  private readonly repository: string;
  private readonly commit: string;
  private readonly folder: string;

  /** `near` is any path in the repository. Call `dispose` when done. */
  constructor(
    private readonly ref: string,
    near: string,
  ) {
    this.repository = realpathSync(git(folderOf(near), ["rev-parse", "--show-toplevel"]).trim());
    const kinds = git(this.repository, ["cat-file", "--batch-check"], {
      input: `${ref.replaceAll("\n", " ")}^{commit}\n`,
    });
    this.commit =
      /^([\da-f]+) commit /.exec(kinds)?.[1] ??
      fail(`git has no revision ${ref}`, "Check its name. CI often clones one commit alone: fetch the revision first.");
    this.folder = realpathSync(mkdtempSync(join(tmpdir(), "daml-ts-codegen-")));
  }

  /** The whole path is kept, so that a dependency outside the repository has its place too. */
  private mirror(path: string): string {
    return join(this.folder, "files", path.replace(":", ""));
  }

  /** Writes the revision's files, and gives where each of `inputs` is among them. */
  checkOut(inputs: readonly string[]): string[] {
    const index = join(this.folder, "index");
    git(this.repository, ["read-tree", this.commit], { index });
    const entries = git(this.repository, ["ls-files", "--stage", "-z"], { index }).split("\0");
    const wanted = entries.filter((entry) => entry.startsWith(symbolicLink) || inputName.test(entry));
    const input = wanted.map((entry) => `${entry.slice(entry.indexOf("\t") + 1)}\0`).join("");
    git(this.repository, ["checkout-index", `--prefix=${this.mirror(this.repository)}/`, "-z", "--stdin"], {
      index,
      input,
    });

    return inputs.map((path) => {
      const old = this.mirror(withoutLinks(path));
      if (existsSync(old) || !existsSync(path)) return old;
      return fail(
        `${this.ref} has no Daml model at ${path}`,
        "If it has moved since, or git ignores it, pass OLD and NEW.",
      );
    });
  }

  /**
   * Dependencies are often downloaded and not committed, so those on the disk are used: `archives`, and all that git
   * does not track. What a project of the revision has built is left out, as it is of the new version.
   */
  addDependencies(archives: readonly string[]): void {
    const patterns = ["*.dar", "*.dalf", "*.payload"];
    const untracked = git(this.repository, ["ls-files", "--others", "--exclude=node_modules", "-z", "--", ...patterns]);
    const files = [...untracked.split("\0").map((path) => join(this.repository, path)), ...archives.filter(isAbsolute)];
    for (const file of files.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())) {
      const copy = this.mirror(withoutLinks(file));
      const [project, built] = copy.split(`${sep}.daml${sep}dist${sep}`);
      if (lstatSync(copy, { throwIfNoEntry: false }) || (built && existsSync(join(project, "daml.yaml")))) continue;
      // A committed link could lead the copy out of the temporary folder.
      if (!withoutLinks(copy).startsWith(this.folder + sep)) continue;
      mkdirSync(dirname(copy), { recursive: true });
      copyFileSync(file, copy);
    }
  }

  /** Spells the temporary paths in a text as git does: `origin/main:model/daml.yaml`. */
  show(text: string): string {
    const root = this.mirror(this.repository);
    return text
      .replaceAll(root + sep, () => `${this.ref}:`)
      .replaceAll(root, () => `${this.ref}:`)
      .replaceAll(this.mirror(""), "");
  }

  dispose(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}
