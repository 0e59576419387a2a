// The templates and interfaces that the test ledger knows, under each spelling of their ids.
import type { AnyCommand } from "../client/results.js";
import type { Codec } from "../core/codec.js";
import { typeOfCommand } from "../core/commands.js";
import { bodyOf } from "./behaviour.js";
import { hexOf, type TypeName } from "./records.js";
import { missingRule } from "./rejection.js";
import type { TemplateRules, TypeRules } from "./rules.js";

/** What the ledger reads of a generated template or interface. Its choices are members too. */
export interface GeneratedType extends Partial<Codec<unknown>> {
  readonly templateId: string;
  readonly templateIdWithPackageId?: string;
  readonly key?: Codec<unknown>;
  readonly view?: Codec<unknown>;
}

export interface GeneratedChoice {
  readonly choiceName: string;
  readonly consuming: boolean;
  readonly argument: Codec<unknown>;
  readonly result: Codec<unknown>;
}

export interface KnownType extends TypeName {
  /** An interface has none: its rules belong to each of its instances. */
  readonly rules: TemplateRules;
  isInterface: boolean;
  generated: GeneratedType | undefined;
}

const entityOf = (id: string): string => id.slice(id.indexOf(":"));

/** Events name a package by its id, and commands by its name. */
function withMadeUpPackageId(id: string): string {
  if (id[0] !== "#") return id;
  const name = id.slice(0, id.indexOf(":"));
  const checksum = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 2 ** 45, 0);
  return hexOf(checksum) + entityOf(id);
}

export function generatedChoice({ generated }: KnownType, name: string): GeneratedChoice | undefined {
  const member = generated?.[name as never] as GeneratedChoice | undefined;
  return member?.choiceName === name ? member : undefined;
}

export class RuleBook {
  private readonly types = new Map<string, KnownType>();

  constructor(templates: Iterable<readonly [string, TemplateRules]>) {
    for (const [templateId, rules] of templates) {
      this.add(templateId, rules, rules);
      for (const [id, instance] of Object.entries(rules.interfaces ?? {}))
        if (!this.types.has(id)) this.add(id, instance).isInterface = true;
    }
  }

  /** A type that it has not met gets the default rules. */
  typeOf(id: string): KnownType {
    return this.find(id) ?? this.add(id, {});
  }

  find(id: string): KnownType | undefined {
    return this.types.get(id) ?? (id[0] === "#" ? undefined : this.findByEntity(id));
  }

  /** A command from generated code brings the codecs of a type that was never given to `simulate`. */
  learnFrom(command: AnyCommand): void {
    const generated = typeOfCommand(bodyOf(command) ?? {}) as GeneratedType | undefined;
    if (!generated) return;
    const { templateId, templateIdWithPackageId: idWithPackageId } = generated;
    const type = this.types.get(templateId) ?? this.add(templateId, { idWithPackageId });
    type.generated ??= generated;
    type.isInterface = "view" in generated;
  }

  /** An unknown package id may be that of another version, which must not escape the rules. */
  private findByEntity(id: string): KnownType | undefined {
    const namesakes = [...new Set(this.types.values())].filter(
      (type) => type.id[0] === "#" && entityOf(type.id) === entityOf(id),
    );
    if (namesakes.length < 2) return namesakes[0];
    throw missingRule(`${id} may be any of ${namesakes.map((type) => type.id).join(", ")}. Name its package by name.`);
  }

  private add(id: string, given: TypeRules, rules: TemplateRules = {}): KnownType {
    const { idWithPackageId = withMadeUpPackageId(id), generated } = given;
    const packageName = id.slice(0, id.indexOf(":")).replace("#", "");
    const type = { id, idWithPackageId, packageName, rules, isInterface: false, generated: generated as GeneratedType };
    this.types.set(id, type).set(idWithPackageId, type);
    return type;
  }
}
