// A scratch repository with the model and one application, driven through a package manager as its user would.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { repository, scratch } from "../support/files.js";
import { run } from "../support/processes.js";

interface Manager {
  readonly command: readonly [string, ...string[]];
  readonly addForDevelopment: readonly string[];
  readonly install: readonly string[];
  /** Installs just what the lock file says. */
  readonly installLocked: readonly string[];
}

const installed = (path: string): [string, string] => [process.execPath, join(repository, "node_modules", path)];

export const managers = {
  npm: { command: ["npm"], addForDevelopment: ["install", "--save-dev"], install: ["install"], installLocked: ["ci"] },
  pnpm: {
    command: installed("pnpm/bin/pnpm.cjs"),
    addForDevelopment: ["add", "--save-dev"],
    install: ["install", "--no-frozen-lockfile"],
    installLocked: ["install", "--frozen-lockfile"],
  },
  yarn: {
    command: installed("yarn/bin/yarn.js"),
    addForDevelopment: ["add", "--dev"],
    install: ["install"],
    installLocked: ["install", "--frozen-lockfile"],
  },
} satisfies Record<string, Manager>;

export type ManagerName = keyof typeof managers;

/** No telemetry and no look for updates: only packages are downloaded. */
const quiet = {
  CI: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  NEXT_IGNORE_INCORRECT_LOCKFILE: "1",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  npm_config_update_notifier: "false",
  YARN_DISABLE_SELF_UPDATE_CHECK: "true",
};

/** What a command prints. Throws with all its output if it fails. */
export async function outputOf(command: string, args: string[], cwd: string, env = {}): Promise<string> {
  const { code, stdout, stderr } = await run(command, args, cwd, { ...quiet, ...env });
  if (code !== 0) throw new Error(`${[command, ...args].join(" ")} ended with ${code}\n${stdout}${stderr}`);
  return stdout;
}

export class Project {
  readonly app: string;
  readonly manager: Manager;

  private constructor(
    private readonly root: string,
    private readonly managerName: ManagerName,
    private readonly registry: string,
  ) {
    this.app = join(root, "app");
    this.manager = managers[managerName];
  }

  static of(fixture: string, manager: ManagerName, registry: string): Project {
    const root = scratch({ ".git/HEAD": "" });
    const fixtures = join(repository, "tools/apps/fixtures");
    cpSync(join(fixtures, "model"), join(root, "model"), { recursive: true });
    cpSync(join(fixtures, fixture), join(root, "app"), { recursive: true });
    return new Project(root, manager, registry);
  }

  /** A copy with neither node_modules nor the output. */
  clone(): Project {
    const root = scratch();
    cpSync(this.root, root, { recursive: true, filter: (path) => !/[\\/]app[\\/](node_modules|out)$/.test(path) });
    return new Project(root, this.managerName, this.registry);
  }

  /** Runs the package manager. */
  manage(...args: string[]): Promise<string> {
    const [program, ...first] = this.manager.command;
    // Yarn would use a registry of its own, and would keep a tarball in its cache under a version that does not change.
    const env = { YARN_REGISTRY: this.registry, YARN_CACHE_FOLDER: join(process.env.TEST_SCRATCH!, "yarn") };
    return outputOf(program, [...first, ...args], this.app, env);
  }

  node(...args: string[]): Promise<string> {
    return outputOf(process.execPath, args, this.app);
  }

  /** Replaces text in a file, which must have it. */
  edit(path: string, from: string, to: string): void {
    const file = join(this.root, path);
    const text = readFileSync(file, "utf8");
    if (!text.includes(from)) throw new Error(`${path} has no ${from}`);
    writeFileSync(file, text.replace(from, to));
  }
}
