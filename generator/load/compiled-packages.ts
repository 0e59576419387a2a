import { annotate } from "../frontend/daml/annotate.js";
import type { Importable } from "../frontend/daml/imports.js";
import { type LoweredPackage, lowerPackage } from "../frontend/daml/lower-package.js";
import { type Archive, confList, readingArchive } from "../lf/archive.js";
import { badArchive } from "../lf/bad-archive.js";
import type { Dalf } from "../lf/dalf.js";
import { type CompiledModule, decodeExports } from "../frontend/dar/decode-exports.js";
import { decodePackage } from "../frontend/dar/decode-package.js";
import { decodeRoles } from "../frontend/dar/decode-roles.js";
import { validatePackage } from "../frontend/dar/validate.js";
import type { Entity, ModuleExports, PackageExports } from "../frontend/exports.js";
import { sdkEntity } from "../frontend/standard/modules.js";
import { standardPackages } from "../frontend/standard/packages.js";
import type { Package } from "../ir/model.js";
import { unmangle } from "../ir/names.js";
import { lookupThrough, mapTypes, referencesIn } from "../ir/traverse.js";
import type { TypeName } from "../ir/types.js";
import { embeddedModules } from "./embedded-source.js";
import { nameInUnitId } from "./visibility.js";

/** A compiled package, with the archive that it was found in: its own DAR where there is one. */
export interface Found {
  readonly dalf: Dalf;
  readonly archive: Archive;
}

function cached<K, V>(cache: Map<K, V>, key: K, compute: () => V): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key)!;
}

/** All compiled packages of a run, each decoded once and only when asked for. */
export class CompiledPackages {
  /** By key. More than one id under a key is a conflict. */
  readonly found = new Map<string, Found[]>();
  private readonly keys = new Map<string, string>();
  private readonly decoded = new Map<string, Package>();
  private readonly finished = new Map<string, Package>();
  private readonly compiledModules = new Map<string, ReadonlyMap<string, CompiledModule>>();
  private readonly exported = new Map<string, PackageExports>();
  private readonly lowered = new Map<Archive, LoweredPackage>();

  constructor(archives: readonly Archive[]) {
    const mains = archives
      .toSorted((left, right) => right.entries.size - left.entries.size)
      .map((archive) => ({ dalf: archive.main, archive }));
    const others = archives.flatMap((archive) => [...archive.dalfs.values()].map((dalf) => ({ dalf, archive })));
    for (const entry of [...mains, ...others]) {
      if (this.keys.has(entry.dalf.id)) continue;
      this.keys.set(entry.dalf.id, entry.dalf.key);
      cached(this.found, entry.dalf.key, () => []).push(entry);
    }
  }

  private readonly keyOf = (id: string): string => this.keys.get(id) ?? id;

  private readonly dalfOf = (id: string): Dalf | undefined =>
    this.found.get(this.keyOf(id))?.find(({ dalf }) => dalf.id === id)?.dalf;

  /** The package's signatures alone. */
  readonly signaturesOf = (key: string): Package | undefined => {
    const [entry] = this.found.get(key) ?? [];
    if (!entry) return standardPackages.get(key);
    return cached(this.decoded, key, () =>
      readingArchive(entry.archive.file, () => decodePackage(entry.dalf, this.keyOf)),
    );
  };

  /** The package, checked, with its roles and with what its embedded source adds. */
  packageOf(key: string): Package | undefined {
    const [entry] = this.found.get(key) ?? [];
    if (!entry) return standardPackages.get(key);
    return cached(this.finished, key, () => {
      const signatures = this.signaturesOf(key)!;
      const pkg = readingArchive(entry.archive.file, () => {
        this.validate(signatures, entry.archive);
        return decodeRoles(signatures, entry.dalf, this.dalfOf);
      });
      return entry.archive.main.id === pkg.id ? this.withSource(pkg, entry.archive) : pkg;
    });
  }

  private validate(pkg: Package, archive: Archive): void {
    for (const module of pkg.modules) {
      mapTypes({ ...module, synonyms: [] }, (type) => {
        const absent = referencesIn(type).find(
          (target) => !this.found.has(target.package) && !standardPackages.has(target.package),
        );
        if (!absent) return type;
        const needed = `${absent.module}:${absent.name} from package ${absent.package}`;
        throw (
          archive.unsupported.get(absent.package) ??
          badArchive(
            `${pkg.key} needs ${needed}, whose DALF is missing; pass it as another input`,
            "MISSING_DEPENDENCY",
          )
        );
      });
    }
    validatePackage(pkg, lookupThrough(this.signaturesOf));
  }

  private withSource(pkg: Package, archive: Archive): Package {
    const sources = embeddedModules(archive);
    const modules = pkg.modules.map((module) => {
      const syntax = sources.get(module.name);
      if (!syntax) return module;
      // Older compilers recorded no synonyms.
      const needsSynonyms = module.synonyms.length === 0 && syntax.declarations.some(({ kind }) => kind === "synonym");
      const fromSource = needsSynonyms
        ? this.lowerEmbedded(archive).modules.find(({ name }) => name === module.name)
        : undefined;
      return annotate({ ...module, synonyms: (fromSource ?? module).synonyms }, syntax);
    });
    return { ...pkg, modules };
  }

  /** Runs the source front end on a DAR's own source, against the packages beside it. */
  lowerEmbedded(archive: Archive): LoweredPackage {
    return cached(this.lowered, archive, () => {
      const { main } = archive;
      const direct = confList(archive, "depends");
      const dependencies = [...archive.dalfs.values()]
        .filter((dalf) => dalf.id !== main.id && !dalf.standard)
        .map((dalf): Importable => {
          const exports = this.exportsOf(dalf.key);
          const isDirect = direct?.includes(dalf.unitId ?? "") ?? true;
          const name = dalf.name ?? (dalf.unitId && nameInUnitId(dalf.unitId));
          return { label: dalf.key, name, modules: isDirect ? exports : new Map(), fallbacks: exports };
        });
      return lowerPackage({
        packageKey: main.key,
        packageName: main.name,
        lf: main.lf,
        modules: [...embeddedModules(archive).values()],
        dependencies,
        missing: [],
        known: { lookup: lookupThrough(this.signaturesOf), leftOut: () => undefined },
        infersSerializable: true,
        allowsMissing: false,
        onDisk: false,
      });
    });
  }

  private modulesOf(key: string): ReadonlyMap<string, CompiledModule> | undefined {
    const [entry] = this.found.get(key) ?? [];
    return (
      entry &&
      cached(this.compiledModules, key, () =>
        readingArchive(entry.archive.file, () => decodeExports(entry.dalf, this.keyOf)),
      )
    );
  }

  private entityFor(target: TypeName, importer: Dalf): Entity | undefined {
    const isStandard = this.found.get(target.package)?.[0].dalf.standard ?? standardPackages.has(target.package);
    if (isStandard) return sdkEntity(importer.lf, target);
    return this.modulesOf(target.package)?.get(target.module)?.defined.get(unmangle(target.name));
  }

  /** What source sees of the package: the exports that it records, or else those of its embedded source. */
  exportsOf(key: string): PackageExports {
    const [{ dalf, archive }] = this.found.get(key)!;
    if (this.exported.has(key)) return this.exported.get(key)!;
    const exports = new Map<string, ModuleExports>();
    this.exported.set(key, exports);

    for (const [moduleName, { defined, listed, listsOwn }] of this.modulesOf(key)!) {
      const entities = new Map<string, Entity>();
      if (!listsOwn) for (const [name, entity] of defined) entities.set(name, { ...entity, uncertain: true });
      if (!listsOwn && archive.main.id === dalf.id) {
        const fromSource = this.lowerEmbedded(archive).exports.get(unmangle(moduleName))?.entities ?? [];
        for (const [name, entity] of fromSource)
          if (entity.type.kind !== "opaque" || !defined.has(name)) entities.set(name, entity);
      }
      for (const target of listed) {
        const entity = this.entityFor(target, dalf);
        if (entity) entities.set(unmangle(target.name), entity);
      }
      exports.set(unmangle(moduleName), { entities });
    }
    return exports;
  }
}
