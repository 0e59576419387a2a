import type { StoredValue } from "../../runtime/memory/records.js";
import type { Machine } from "../machine.js";
import type { PackageStore } from "../packages/store.js";
import type { Type } from "../packages/types.js";
import { checkSerializable } from "../values/serializable.js";
import { toJson } from "../values/to-json.js";
import type { Value } from "../values/values.js";

/** A value as the ledger keeps it. Its JSON is worked out when someone reads it, which a script never does. */
export class LedgerValue implements StoredValue {
  private written: unknown;

  constructor(
    private readonly store: PackageStore,
    readonly type: Type,
    readonly value: Value,
  ) {}

  get json(): unknown {
    if (this.written === undefined) this.written = toJson(this.store, this.type, this.value);
    return this.written;
  }
}

export function ledgerValue(machine: Machine, type: Type, value: Value): LedgerValue {
  checkSerializable(value, machine);
  return new LedgerValue(machine.store, type, value);
}

/** All that a ledger stores is the engine's, where the engine gives it its behaviour. */
export const valueOf = (stored: StoredValue): Value => (stored as LedgerValue).value;
