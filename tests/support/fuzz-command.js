// Usage: npm run fuzz -- [seeds for each fuzzer] [first seed]
import { useScratchSpace } from "../../build/support/scratch-space.js";
import { fuzzers } from "./fuzzers.js";

const [count = 20_000, firstSeed = 0] = process.argv.slice(2).map(Number);
useScratchSpace();

const rows = {};
for (const [name, fuzz] of Object.entries(fuzzers)) {
  const row = (rows[name] = { result: 0, refusal: 0, crash: 0, "slowest (ms)": 0 });
  for (let seed = firstSeed; seed < firstSeed + count; seed++) {
    const start = performance.now();
    try {
      row[await fuzz(seed)]++;
    } catch (thrown) {
      if (++row.crash <= 3) console.error(`${name}, seed ${seed}:`, thrown);
      process.exitCode = 1;
    }
    row["slowest (ms)"] = Math.max(row["slowest (ms)"], Math.round(performance.now() - start));
  }
}
console.table(rows);
