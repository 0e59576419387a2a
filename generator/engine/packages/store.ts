// The packages that the engine knows, and look-ups across them.
import { error, Failure } from "../../diagnostics/diagnostics.js";
import { compareVersions } from "../../lf/dalf.js";
import type { Archive } from "../../lf/dar.js";
import { damaged, EngineError } from "../errors.js";
import type { DataType, Interface, InterfaceInstance, Template, ValueDefinition } from "./definitions.js";
import type { Module } from "./module.js";
import { Package, runnableVersionsText } from "./package.js";
import { standardRecord } from "./standard-records.js";
import { idOf, type Reference } from "./types.js";

function missing(what: string, ref: Reference): never {
  throw damaged(`it refers to the ${what} ${idOf(ref)}, which it does not have`);
}

export class PackageStore {
  /** By id. */
  readonly packages = new Map<string, Package>();
  /** Why each package that could not be read is not here, by id. */
  private readonly unreadable = new Map<string, string>();
  /** The versions of each name, highest first. */
  private readonly lineages = new Map<string, Package[]>();

  /** Adds the packages of a DAR, and gives its main one. */
  add({ file, main, dalfs, unsupported }: Archive): Package {
    if (!new Package(this, main).isRunnable) {
      const message = `cannot run Daml-LF ${main.lf} (supported: ${runnableVersionsText})`;
      throw new Failure(error("LF_VERSION", message, { file }, "Build it again with one of those as its --target."));
    }
    for (const [id, { message }] of unsupported) this.unreadable.set(id, message);
    this.toggle([...dalfs.values()].filter(({ id }) => !this.packages.has(id)).map((dalf) => new Package(this, dalf)));
    return this.package(main.id);
  }

  /**
   * Takes each package out, or puts it in. Contracts point to their package, so a restore must bring back the same
   * object. No package that stays may depend on one that leaves.
   */
  toggle(packages: readonly Package[]): void {
    for (const one of packages) {
      const isLeaving = this.packages.delete(one.id);
      if (!isLeaving) this.packages.set(one.id, one);
      if (one.name === undefined) continue;
      const others = this.versionsOf(one.name).filter(({ id }) => id !== one.id);
      const versions = isLeaving ? others : [one, ...others];
      versions.sort((left, right) => compareVersions(right.version!, left.version!));
      this.lineages.set(one.name, versions);
    }
  }

  package(id: string): Package {
    const found = this.packages.get(id);
    if (found) return found;
    if (!this.unreadable.has(id)) throw damaged(`it refers to the package ${id}, which it does not have`);
    throw new EngineError("unsupported", `The package ${id} cannot be read: ${this.unreadable.get(id)}.`);
  }

  /** Highest first. */
  versionsOf(name: string): readonly Package[] {
    return this.lineages.get(name) ?? [];
  }

  /** The version that a name stands for: the one among the preferred ids, or else the highest. */
  preferred(name: string, preference: readonly string[] = []): Package | undefined {
    const versions = this.versionsOf(name).filter(({ isUpgradable }) => isUpgradable);
    return versions.find(({ id }) => preference.includes(id)) ?? versions[0];
  }

  module(ref: Reference): Module {
    return this.package(ref.packageId).module(ref.module) ?? missing("definition", ref);
  }

  value(ref: Reference): ValueDefinition {
    return this.module(ref).values.get(ref.name) ?? missing("value", ref);
  }

  dataType(ref: Reference): DataType {
    const standard = this.packages.has(ref.packageId) ? undefined : standardRecord(ref);
    return standard ?? this.module(ref).dataTypes.get(ref.name) ?? missing("type", ref);
  }

  template(ref: Reference): Template | undefined {
    return this.package(ref.packageId).module(ref.module)?.templates.get(ref.name);
  }

  interface(ref: Reference): Interface | undefined {
    return this.package(ref.packageId).module(ref.module)?.interfaces.get(ref.name);
  }

  requireTemplate(ref: Reference): Template {
    return this.template(ref) ?? missing("template", ref);
  }

  requireInterface(ref: Reference): Interface {
    return this.interface(ref) ?? missing("interface", ref);
  }

  instanceOf(template: Template, implemented: Interface): InterfaceInstance | undefined {
    return template.instances.get(implemented.idWithPackageId) ?? implemented.instances.get(template.idWithPackageId);
  }

  interfacesOf(template: Template): Interface[] {
    const own = [...template.instances.values()].map((instance) => this.requireInterface(instance.interface));
    if (template.package.major === 2) return own;
    const retroactive = [...this.packages.values()]
      .filter(({ major, isLibrary }) => major === 1 && !isLibrary)
      .flatMap((other) => other.interfaces())
      .filter(({ instances }) => instances.has(template.idWithPackageId));
    return [...own, ...retroactive];
  }
}
