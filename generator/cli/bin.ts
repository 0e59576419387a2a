#!/usr/bin/env node
// Loading ES modules one by one takes longer than a small run, so the command line runs from bundles (tools/bundle.js).
import { createRequire } from "node:module";
import type * as Start from "./start.js";

await (createRequire(import.meta.url)("./start.bundle.cjs") as typeof Start).start();
