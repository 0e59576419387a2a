// The expressions of a compiled package, found by name and left undecoded.
import { majorOf } from "../../ir/versions.js";
import type { Dalf } from "../../lf/dalf.js";
import type { Message } from "../../lf/message.js";
import { TypeDecoder } from "./decode-types.js";
import { type ExpressionSchema, expressionSchemas } from "./expression-schema.js";
import type { NameField } from "./schema.js";

const codeByPackage = new WeakMap<Dalf, PackageCode>();

export class PackageCode {
  /** It gives other packages by their ids, and this one by its key. */
  readonly decoder: TypeDecoder;
  readonly schema: ExpressionSchema;
  readonly interned: (index: number) => Message;
  readonly modules: ReadonlyMap<string, Message>;
  private readonly values = new Map<string, ReadonlyMap<string, Message>>();

  /** Many packages share one standard library, so each package is indexed once. */
  static of(dalf: Dalf): PackageCode {
    if (!codeByPackage.has(dalf)) codeByPackage.set(dalf, new PackageCode(dalf));
    return codeByPackage.get(dalf)!;
  }

  private constructor(readonly dalf: Dalf) {
    const decoder = (this.decoder = new TypeDecoder(dalf, (id) => id));
    this.schema = expressionSchemas[majorOf(dalf.lf)];
    this.interned = dalf.body.messageTable(7, (expression) => expression);
    this.modules = new Map(
      dalf.body.messages(1).map((module) => [decoder.dottedName(module, decoder.schema.module.name), module]),
    );
  }

  valueName(message: Message, { inline, interned }: NameField): string {
    const segments = inline ? message.strings(inline) : [];
    return (segments.length > 0 ? segments : this.decoder.dottedNames(message.number(interned))).join(".");
  }

  /** The body of a top-level value. */
  value(module: string, name: string): Message | undefined {
    if (!this.values.has(module)) {
      const { schema } = this.decoder;
      const definitions = this.modules.get(module)?.messages(schema.module.values) ?? [];
      const nameOf = (definition: Message): string =>
        this.valueName(definition.message(schema.value.signature), this.schema.valueName.defined);
      this.values.set(module, new Map(definitions.map((definition) => [nameOf(definition), definition])));
    }
    return this.values.get(module)!.get(name)?.message(this.schema.valueBody);
  }
}
