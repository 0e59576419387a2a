// The participant's packages. Each is stored when its DAR is uploaded, and can run once it is vetted.
import type { Package } from "../engine/packages/package.js";
import { PackageStore } from "../engine/packages/store.js";
import type { Dalf } from "../lf/dalf.js";
import type { Archive } from "../lf/dar.js";
import type { Journal } from "../runtime/memory/journal.js";
import { Rejection } from "./refusals.js";

/** Two versions that cannot be vetted together. Without a reason, they have the same version. */
export interface VettingFault {
  readonly older: Dalf;
  readonly newer: Dalf;
  readonly reason?: string;
}

/** `all` holds every package that would be vetted, and `added` the ids of the new ones. */
export type FindVettingFault = (all: readonly Dalf[], added: ReadonlySet<string>) => VettingFault | undefined;

export interface StoredPackage {
  readonly dalf: Dalf;
  /** The ids of synchronizers. */
  readonly vettedOn: readonly string[];
}

function rejectionOf({ older, newer, reason }: VettingFault): Rejection {
  const [first, second] = [older, newer].map(({ id, name, version }) => `${id} (${name} v${version})`);
  if (reason === undefined) {
    const cause = `Tried to vet two packages with the same name and version: ${first} and ${second}.`;
    return new Rejection("KNOWN_PACKAGE_VERSION", 8, cause);
  }
  const cause = `Upgrade checks indicate that ${second} cannot be an upgrade of ${first}. Reason: ${reason}`;
  return new Rejection("NOT_VALID_UPGRADE_PACKAGE", 8, cause);
}

export class Packages {
  /** What the engine runs: the packages that are vetted. */
  readonly store = new PackageStore();
  readonly stored = new Map<string, StoredPackage>();
  /** The main package of each vetted DAR, in the order of their upload. Scripts are looked for in these. */
  readonly mains: Package[] = [];

  constructor(
    private readonly journal: Journal,
    private readonly findFault: FindVettingFault,
  ) {}

  /** It throws a `Failure` for a DAR that cannot run, and a `Rejection` for one that does not fit the others. */
  validate(archive: Archive): void {
    new PackageStore().add(archive);
    const vetted = [...this.stored.values()].filter(({ vettedOn }) => vettedOn.length > 0).map(({ dalf }) => dalf);
    const added = [...archive.dalfs.values()].filter(({ id }) => !this.stored.get(id)?.vettedOn.length);
    const fault = this.findFault([...vetted, ...added], new Set(added.map(({ id }) => id)));
    if (fault) throw rejectionOf(fault);
  }

  /** With no synchronizers, the packages are only stored. */
  upload(archive: Archive, synchronizers: readonly string[]): void {
    if (synchronizers.length > 0) {
      this.validate(archive);
      this.letRun(archive);
    }
    for (const dalf of archive.dalfs.values()) {
      const vettedOn = [...new Set([...(this.stored.get(dalf.id)?.vettedOn ?? []), ...synchronizers])];
      this.journal.set(this.stored, dalf.id, { dalf, vettedOn });
    }
  }

  private letRun(archive: Archive): void {
    const known = new Set(this.store.packages.keys());
    const main = this.store.add(archive);
    if (!this.mains.includes(main)) this.journal.push(this.mains, main);
    const added = [...this.store.packages.values()].filter(({ id }) => !known.has(id));
    this.store.toggle(added);
    this.journal.change(() => this.store.toggle(added));
  }
}
