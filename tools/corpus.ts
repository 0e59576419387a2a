// Where things are in the folder of checkouts that checkouts.yaml describes.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { globbySync } from "globby";
import { compareVersions } from "../dist/ir/versions.js";
import { checkoutOf } from "./checkouts.js";

/** Thrown when what a check needs is not at hand. The check is then skipped, not failed. */
export class Skip extends Error {}

export interface Release {
  readonly path: string;
  readonly version: string;
  readonly key: string;
}

export class Corpus {
  private readonly root: string | undefined;

  /** Without a folder, every check that needs a checkout is skipped. */
  constructor(folder?: string) {
    this.root = folder === undefined ? undefined : resolve(process.env.INIT_CWD ?? "", folder);
  }

  get folder(): string {
    if (this.root === undefined) throw new Skip("pass the folder of checkouts that tools/checkouts.yaml describes");
    return this.root;
  }

  /** A path in a checkout. If it is absent, the check is skipped, not failed. */
  path(...parts: string[]): string {
    const path = join(this.folder, ...parts);
    if (existsSync(path)) return path;
    const checkout = checkoutOf(join(...parts));
    const source = checkout ? ` (it comes from ${checkout.repository} at ${checkout.revision})` : "";
    throw new Skip(`${join(...parts)} is not checked out${source}`);
  }

  /** A search of the whole folder skips applications/ and scripts/, which have sections of their own. */
  files(pattern: string, ...parts: string[]): string[] {
    return globbySync(pattern, {
      cwd: this.path(...parts),
      absolute: true,
      followSymbolicLinks: false,
      ignore: ["**/node_modules/**", ...(parts.length === 0 ? ["applications/**", "scripts/**"] : [])],
    }).sort();
  }

  show(path: string): string {
    return path.replace(`${this.folder}/`, "");
  }

  splice(...parts: string[]): string {
    return this.path("splice-sv-voting-dapp", ...parts);
  }

  /** The released DARs of a Splice package, oldest first. */
  releases(name: string): Release[] {
    const versionOf = (path: string): string => path.slice(path.lastIndexOf("-") + 1, -".dar".length);
    return this.files(`${name}-[0-9]*.dar`, "splice-sv-voting-dapp/daml/dars")
      .map((path) => ({ path, version: versionOf(path), key: `${name}-${versionOf(path)}` }))
      .sort((left, right) => compareVersions(left.version, right.version));
  }

  /** Output that the official generator of Daml 3.3 wrote, and a DAR of nearly the same model. */
  officialSample(): { output: string; key: string; dar: string } {
    const path = (part: string): string => this.path("cn-quickstart/quickstart", part);
    return {
      output: path("frontend/src/daml-codegen"),
      key: "clearportx-fees-1.0.0",
      dar: path("clearportx/artifacts/devnet/clearportx-amm-v1.0.4-frozen.dar"),
    };
  }

  /** The recorded answers of the JSON Ledger API v2. */
  recordings(): string[] {
    const java = this.files("**/*.json", "ex-java-json-api-bindings/JsonLedgerApiSample/src/test/resources");
    return [
      ...this.files("*.json", "splice-sv-voting-dapp/token-standard/cli/__tests__/mocks/data"),
      ...java.filter((path) => !/(expected|compact|identities|info)\.json$/.test(path)),
    ];
  }
}
