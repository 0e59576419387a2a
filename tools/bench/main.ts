import { cpus } from "node:os";
import { printTable, runSections } from "../sections.js";
import { engine, release } from "./engine.js";
import { bundles, types } from "./front-end.js";
import { generation, rebuild, scale, watch } from "./generation.js";
import { cellsOf, columns, failsTheRun } from "./rows.js";
import { sandbox } from "./sandbox/section.js";
import { store } from "./store.js";
import { decoding, maps } from "./values.js";

const rows = await runSections("bench", {
  generation,
  release,
  engine,
  rebuild,
  watch,
  scale,
  decoding,
  maps,
  store,
  bundles,
  types,
  sandbox,
});

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}\n`);
printTable(columns, rows.map(cellsOf));
if (rows.some(failsTheRun)) process.exitCode = 1;
