// Reads checkouts.yaml, the list of repositories that the conformance checks and the benchmark use.
import { parse } from "yaml";
import type { DiagnosticCode } from "../dist/index.js";
import { read, repository } from "./support/files.js";

export interface Checkout {
  /** As `owner/name` on GitHub. */
  readonly repository: string;
  readonly revision: string;
  /** Which files to check out, if not the repository as it is cloned. */
  readonly take?: string;
}

export interface Application extends Checkout {
  readonly lacksDependency?: boolean;
  readonly invalid?: { readonly code: DiagnosticCode; readonly because: string };
}

/** Each entry is keyed by the name of its folder. */
export const checkouts = parse(read(repository, "tools/checkouts.yaml")) as {
  readonly repositories: Readonly<Record<string, Checkout>>;
  readonly applications: Readonly<Record<string, Application>>;
};

/** The checkout to which a path in the folder of checkouts belongs. */
export function checkoutOf(path: string): Checkout | undefined {
  const [top, below] = path.split(/[\\/]/);
  return top === "applications" ? checkouts.applications[below] : checkouts.repositories[top];
}
