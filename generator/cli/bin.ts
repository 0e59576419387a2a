#!/usr/bin/env node
// Starts the command line from its bundle and through the code cache, which halves the time of a small run.
import { fileURLToPath } from "node:url";
import { cachedCreateRequire } from "../run/cached-require.js";
import { CodeCache } from "../run/code-cache.js";
import type * as Main from "./main.js";

/** What tools/bundle.js makes of main.ts. A cached script cannot import an ES module, so it is lent a way. */
type Bundle = (importModule: (name: string) => Promise<unknown>) => typeof Main;

const cache = new CodeCache(fileURLToPath(import.meta.url));
const bundle = cachedCreateRequire(cache)(import.meta.url)("./main.bundle.cjs") as Bundle;
const { main } = bundle((name) => import(name));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});
process.exitCode = await main(process.argv.slice(2));
cache.save();
