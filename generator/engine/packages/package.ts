import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { unsupported } from "../errors.js";
import type { Interface, Template } from "./definitions.js";
import { Module } from "./module.js";
import { Reader } from "./reader.js";
import type { PackageStore } from "./store.js";

const runnableVersions = ["1.14", "1.15", "1.17", "2.1", "2.2", "2.3"];

export const runnableVersionsText = "1.14, 1.15, 1.17, and 2.1 to 2.3";

/** A compiled package. Nothing in it is decoded until it is asked for. */
export class Package {
  readonly id: string;
  readonly name: string | undefined;
  readonly version: string | undefined;
  readonly lf: string;
  readonly major: 1 | 2;
  readonly standard: boolean;
  /** The standard library, or Daml Script's. */
  readonly isLibrary: boolean;
  /** Whether its contracts can be used at other versions of the package. */
  readonly isUpgradable: boolean;
  /** The standard library's stable packages stay at the oldest version that can express them. */
  readonly isRunnable: boolean;
  private cachedReader: Reader | undefined;
  private messages: ReadonlyMap<string, Message> | undefined;
  private readonly modules = new Map<string, Module>();

  constructor(
    readonly store: PackageStore,
    readonly dalf: Dalf,
  ) {
    ({ id: this.id, name: this.name, version: this.version, lf: this.lf, standard: this.standard } = dalf);
    this.major = this.lf.startsWith("1") ? 1 : 2;
    this.isLibrary = this.standard || /^daml3?-script(-|$)/.test(this.name ?? "");
    this.isUpgradable = this.name !== undefined && (this.major === 2 || this.lf === "1.17");
    this.isRunnable = runnableVersions.includes(this.lf) || (this.standard && !this.lf.endsWith("dev"));
  }

  get reader(): Reader {
    return (this.cachedReader ??= new Reader(this.dalf));
  }

  private get moduleMessages(): ReadonlyMap<string, Message> {
    const { reader } = this;
    return (this.messages ??= new Map(
      this.dalf.body.messages(1).map((module) => [reader.dottedName(module, reader.schema.module.name), module]),
    ));
  }

  get moduleNames(): string[] {
    return [...this.moduleMessages.keys()];
  }

  module(name: string): Module | undefined {
    let module = this.modules.get(name);
    if (module) return module;
    const message = this.moduleMessages.get(name);
    if (message) this.modules.set(name, (module = new Module(this, name, message)));
    return module;
  }

  templates(): Template[] {
    return this.moduleNames.flatMap((name) => [...this.module(name)!.templates.values()]);
  }

  interfaces(): Interface[] {
    return this.moduleNames.flatMap((name) => [...this.module(name)!.interfaces.values()]);
  }

  /** Its types can be read at any version, but the meaning of its code is known for some only. */
  requireRunnable(): void {
    if (this.isRunnable) return;
    const name = this.dalf.unitId ?? this.id;
    throw unsupported(`Daml-LF ${this.lf}, which the package ${name} has. It runs ${runnableVersionsText}`);
  }
}
