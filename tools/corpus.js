// Where things are in the folder of checkouts that docs/figures.md lists.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { globbySync } from "globby";
import { compareVersions } from "../dist/ir/versions.js";

export class Corpus {
  constructor(folder) {
    this.folder = resolve(process.env.INIT_CWD ?? "", folder);
  }

  /** A path in a checkout. Its absence makes a check skip, not fail. */
  path(...parts) {
    const path = join(this.folder, ...parts);
    if (!existsSync(path)) throw Object.assign(new Error(`${join(...parts)} is not checked out`), { isSkip: true });
    return path;
  }

  files(pattern, ...parts) {
    return globbySync(pattern, {
      cwd: this.path(...parts),
      absolute: true,
      followSymbolicLinks: false,
      ignore: ["**/node_modules/**"],
    }).sort();
  }

  show(path) {
    return path.replace(`${this.folder}/`, "");
  }

  splice(...parts) {
    return this.path("splice-sv-voting-dapp", ...parts);
  }

  /** The released DARs of a Splice package, oldest first. */
  releases(name) {
    const versionOf = (path) => /-([\d.]+)\.dar$/.exec(path)[1];
    return this.files(`${name}-[0-9]*.dar`, "splice-sv-voting-dapp/daml/dars")
      .map((path) => ({ path, version: versionOf(path), key: `${name}-${versionOf(path)}` }))
      .sort((left, right) => compareVersions(left.version, right.version));
  }

  /** Output that the official generator of Daml 3.3 wrote, and a DAR of nearly the same model. */
  officialSample() {
    const path = (part) => this.path("cn-quickstart/quickstart", part);
    return {
      output: path("frontend/src/daml-codegen"),
      key: "clearportx-fees-1.0.0",
      dar: path("clearportx/artifacts/devnet/clearportx-amm-v1.0.4-frozen.dar"),
    };
  }

  /** The recorded answers of the JSON Ledger API v2. */
  recordings() {
    const java = this.files("**/*.json", "ex-java-json-api-bindings/JsonLedgerApiSample/src/test/resources");
    return [
      ...this.files("*.json", "splice-sv-voting-dapp/token-standard/cli/__tests__/mocks/data"),
      ...java.filter((path) => !/(expected|compact|identities|info)\.json$/.test(path)),
    ];
  }
}
