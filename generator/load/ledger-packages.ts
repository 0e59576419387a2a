// Finds ledger dependencies: in the project's cache, or else on the ledger that --ledger names.
import { join } from "node:path";
import { type Archive, packageIdOf, readingArchive, singlePackage } from "../lf/archive.js";
import { type Dalf, readPayload } from "../lf/dalf.js";
import { standardPackages } from "../frontend/standard/packages.js";
import { attempt, error, Failure, type Location } from "../diagnostics/diagnostics.js";
import type { Project } from "../project/daml-yaml.js";
import type { LedgerReference } from "../project/dependencies.js";
import { PackageService } from "./package-service.js";
import { type Pin, readPins, withPin } from "../project/lock-file.js";
import type { LoadContext } from "./context.js";
import { idsNeededBy } from "./package-closure.js";

const parallelDownloads = 8;

export class LedgerPackages {
  /** What should be kept for the next run, by path. */
  readonly files = new Map<string, string | Buffer>();
  private readonly pins = new Map<string, Pin[]>();
  private readonly downloads = new Map<string, Promise<Buffer | undefined>>();
  private service: PackageService | undefined;

  constructor(private readonly context: LoadContext) {}

  private connect(): PackageService | undefined {
    const { ledger, tokenFile } = this.context.settings;
    return ledger === undefined ? undefined : (this.service ??= new PackageService(ledger, tokenFile));
  }

  private async download(id: string): Promise<Buffer | undefined> {
    const service = this.connect();
    if (service && !this.downloads.has(id)) this.downloads.set(id, service.download(id));
    return this.downloads.get(id);
  }

  private async load(project: Project, id: string): Promise<Dalf | undefined> {
    const { workspace } = this.context;
    const file = join(project.folder, ".daml", "ledger-packages", `${id}.payload`);
    const cached = workspace.kind(file) === "file" ? workspace.bytes(file) : undefined;
    const isSound = cached !== undefined && packageIdOf(cached) === id;
    const payload = isSound ? cached : await this.download(id);
    if (payload && !isSound) this.files.set(file, payload);
    return payload && readingArchive(`package ${id}`, () => readPayload(payload, packageIdOf(payload)));
  }

  /** The API lists ids only, so each package must be read to learn its name. */
  private async search(service: PackageService, unitId: string, at: Location): Promise<string> {
    const waiting = await service.listIds();
    const matches: string[] = [];
    const work = async (): Promise<void> => {
      for (let id = waiting.pop(); id !== undefined; id = waiting.pop()) {
        const payload = standardPackages.has(id) ? undefined : await this.download(id);
        if (
          payload &&
          attempt([], () => readingArchive(id, () => readPayload(payload, packageIdOf(payload))))?.unitId === unitId
        )
          matches.push(id);
      }
    };
    await Promise.all(Array.from({ length: parallelDownloads }, work));
    if (matches.length === 1) return matches[0];
    if (matches.length === 0)
      throw new Failure(
        error("LEDGER", `the ledger has no package ${unitId}`, at, "Upload it, or correct the name and version."),
      );
    throw new Failure(
      error(
        "PACKAGE_CONFLICT",
        `the ledger has several packages ${unitId}: ${matches.sort().join(", ")}`,
        at,
        "Depend on one by its id.",
      ),
    );
  }

  private async idOf(project: Project, reference: LedgerReference, at: Location): Promise<string | undefined> {
    if ("id" in reference) return reference.id;
    const { workspace } = this.context;
    const { name, version } = reference;
    const file = join(project.folder, "daml.lock");
    const added = this.pins.get(file) ?? [];
    const pinned = [...readPins(file, workspace), ...added].find((pin) => pin.name === name && pin.version === version);
    const service = pinned ? undefined : this.connect();
    if (!service) return pinned?.pkgId;

    const pkgId = await this.search(service, `${name}-${version}`, at);
    const pins = [...added, { name, version, pkgId }];
    this.pins.set(file, pins);
    this.files.set(file, pins.reduce(withPin, workspace.kind(file) === "file" ? workspace.text(file) : ""));
    return pkgId;
  }

  /** The package with all that its types need. Without --ledger, one that is not in the cache gives nothing. */
  async fetch(project: Project, reference: LedgerReference, at: Location): Promise<Archive | undefined> {
    const mainId = await this.idOf(project, reference, at);
    if (mainId === undefined) return undefined;

    const dalfs = new Map<string, Dalf>();
    const needed = new Set([mainId]);
    for (const id of needed) {
      const dalf = await this.load(project, id);
      if (!dalf && this.context.settings.ledger === undefined) return undefined;
      if (!dalf)
        throw new Failure(
          error("LEDGER", `the ledger has no package ${id}`, at, "Upload it, or correct its id here or in daml.lock."),
        );
      dalfs.set(id, dalf);
      for (const other of idsNeededBy(dalf, id === mainId)) needed.add(other);
    }

    const main = dalfs.get(mainId)!;
    if ("name" in reference && main.unitId !== `${reference.name}-${reference.version}`) {
      throw new Failure(
        error(
          "LEDGER",
          `daml.lock pins this to ${mainId}, which is ${main.unitId ?? "another package"}`,
          at,
          "Remove the entry, and pass --ledger.",
        ),
      );
    }
    return { ...singlePackage(`ledger package ${main.unitId ?? mainId}`, main), dalfs };
  }
}
