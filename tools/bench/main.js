import { cpus } from "node:os";
import { printTable, runSections } from "../sections.js";
import { bundles, types } from "./front-end.js";
import { generation, scale, watch } from "./generation.js";
import { decoding, maps } from "./values.js";

const rows = [];
await runSections("bench", { generation, watch, scale, decoding, maps, bundles, types }, (row) => rows.push(row));

console.log(`Node ${process.version} on ${cpus().length} × ${cpus()[0].model}\n`);
printTable(["Measure / against", "Measured", "Against", "Ratio", "Goal"], rows);
