import { join } from "node:path";
import { repository } from "./files.js";
import { node, run } from "./processes.js";

const pnpm = join(repository, "node_modules/pnpm/bin/pnpm.cjs");
const yarn = join(repository, "node_modules/yarn/bin/yarn.js");

const installers = {
  npm: (folder) => run("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund"], folder),
  pnpm: (folder) => node([pnpm, "install", "--offline", "--no-frozen-lockfile", "--store-dir", "store"], folder),
  yarn: (folder) => node([yarn, "install", "--offline", "--cache-folder", "store"], folder),
};

export const managers = Object.keys(installers);

export const install = (manager, folder) => installers[manager](folder);
