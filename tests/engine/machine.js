// Evaluates top-level values with no ledger.
import { createHash } from "node:crypto";
import { Machine } from "../../dist/engine/machine.js";
import { PackageStore } from "../../dist/engine/packages/store.js";
import { unpackDar } from "../../dist/lf/unpack.js";
import { dar } from "../../build/lf-text/index.js";
import { encode } from "../../build/lf-text/wire.js";

/** The hash is made to fit, or a damaged package would be refused for it. */
export function darWithPayload(original, payload) {
  const id = createHash("sha256").update(payload).digest("hex");
  return dar({
    ...original,
    id,
    bytes: encode([
      [3, payload],
      [4, id],
    ]),
  });
}

export function load(bytes) {
  const store = new PackageStore();
  const main = store.add(unpackDar("test.dar", bytes));
  const evaluate = (name, options) => new Machine(store, options).evaluate(main.module("Main").values.get(name));
  return { store, main, evaluate };
}
