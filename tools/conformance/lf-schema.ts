// Holds the engine's tables to the protobuf schemas of Daml-LF, builtin by builtin and form by form.
import { equal, ok, throws } from "node:assert/strict";
import protobuf from "protobufjs";
import { builtinNames } from "../../dist/engine/builtins/names.js";
import { builtinNumbered } from "../../dist/engine/builtins/table.js";
import { translations } from "../../dist/engine/compile/definition.js";
import { forms } from "../../dist/engine/compile/forms.js";
import { updates } from "../../dist/engine/compile/updates.js";
import type { Corpus } from "../corpus.js";
import { read } from "../support/files.js";
import { Tally } from "./tally.js";

const schemaFolder = "canton/community/daml-lf/archive/src/main/protobuf/com/digitalasset/daml/lf/archive";

/** What no version that the engine runs has: it was dropped before 1.14, or is in a dev version only. */
const builtinsOfOtherVersions = {
  1: /DECIMAL|^(LEQ|LESS|GEQ|GREATER|EQUAL)_(?!EQ$|LIST$)|^TYPE_REP_TYCON_NAME$/,
  2: /^(TYPE_REP_TYCON_NAME|EXTERNAL_CALL)$/,
};

/** Daml Script replaced scenarios. The others are in dev versions only. */
const refusedForms = ["scenario", "experimental", "dynamic_exercise", "soft_fetch", "soft_exercise"];

/** These are unwrapped as an expression is read. */
const wrappers = ["interned_expr"];

async function checkBuiltins(tally: Tally, major: 1 | 2, schema: protobuf.Root): Promise<void> {
  for (const [name, number] of Object.entries(schema.lookupEnum("BuiltinFunction").values)) {
    await tally.check(name, () => {
      equal(builtinNames[major][number], name);
      if (builtinsOfOtherVersions[major].test(name)) throws(() => builtinNumbered(major, number), new RegExp(name));
      else builtinNumbered(major, number);
    });
  }
}

async function checkForms(tally: Tally, major: 1 | 2, schema: protobuf.Root): Promise<void> {
  const { expression, update, literal, pattern } = forms[major];
  const messages: [string, ReadonlyMap<number | undefined, string>, object?][] = [
    ["Expr", expression, translations],
    ["Update", update, updates],
    [major === 1 ? "PrimLit" : "BuiltinLit", literal],
    ["CaseAlt", pattern],
  ];
  for (const [message, known, translated] of messages) {
    for (const { name, id } of schema.lookupType(message).oneofs.Sum.fieldsArray) {
      await tally.check(`${message}.${name}`, () => {
        const form = known.get(id);
        ok(form, "the engine has no name for it");
        if (translated && !wrappers.includes(name)) equal(form in translated, !refusedForms.includes(name));
      });
    }
  }
}

export async function* lfSchema(corpus: Corpus): AsyncGenerator<Tally> {
  for (const major of [1, 2] as const) {
    const { root } = protobuf.parse(read(corpus.path(schemaFolder, `daml_lf${major}.proto`)), { keepCase: true });
    const tally = new Tally(`Builtins and forms of Daml-LF ${major} that the engine runs, or refuses by name`);
    await checkBuiltins(tally, major, root);
    await checkForms(tally, major, root);
    yield tally;
  }
}
