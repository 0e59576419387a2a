// The DARs of one run. Where there are several, they are releases of the same packages.
import type { Package } from "../../../dist/engine/packages/package.js";
import { PackageStore } from "../../../dist/engine/packages/store.js";
import { openArchive } from "../../../dist/lf/archive.js";
import { Skip } from "../../corpus.js";
import type { DarSource } from "./recording.js";

export interface DarFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** It is in no checkout, so a recording must hold it. */
  readonly isAssembled?: boolean;
}

export interface LoadedDar {
  readonly source: DarSource;
  readonly bytes: Uint8Array;
  readonly main: Package;
  /** Those with a template or an interface. */
  readonly packages: readonly Package[];
}

export class Model {
  private constructor(
    readonly store: PackageStore,
    readonly dars: readonly LoadedDar[],
  ) {}

  /** It throws `Skip` for a DAR of Daml-LF 1, which Canton 3 does not run. */
  static async load(files: readonly DarFile[]): Promise<Model> {
    const [store, dars] = [new PackageStore(), [] as LoadedDar[]];
    for (const { path, bytes, isAssembled } of files) {
      const archive = await openArchive(path, Buffer.from(bytes));
      if (!archive.main.lf.startsWith("2.")) throw new Skip(`${path} is not of Daml-LF 2`);
      const main = store.add(archive);
      const packages = [...archive.dalfs.keys()]
        .map((id) => store.package(id))
        .filter((one) => !one.standard && one.templates().length + one.interfaces().length > 0);
      const base64 = isAssembled ? Buffer.from(bytes).toString("base64") : undefined;
      dars.push({ source: { path, packageId: main.id, base64 }, bytes, main, packages });
    }
    return new Model(store, dars);
  }

  /** The interfaces that the templates of the main packages implement. */
  get interfaceIds(): string[] {
    const templates = this.dars.flatMap(({ main }) => main.templates());
    return [...new Set(templates.flatMap((template) => this.store.interfacesOf(template).map(({ id }) => id)))];
  }

  /** For each name, the version that this DAR has, or else that of the first DAR with one. */
  preferring(dar: LoadedDar): Package[] {
    const candidates = [dar.main, ...[dar, ...this.dars].flatMap(({ packages }) => packages)];
    return candidates.filter((one, index) => candidates.findIndex(({ name }) => name === one.name) === index);
  }
}
