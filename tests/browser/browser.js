// Starts Chromium and Vite for the tests in this folder.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { chromium } from "playwright-core";
import { until } from "../support/processes.js";

export function launchBrowser() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync), args });
}

/** Runs `vite dev` or `vite preview` in a folder, on a free port. */
export async function startVite(command, folder, env) {
  const args = ["node_modules/vite/bin/vite.js", command, "--host", "127.0.0.1", "--port", "0"];
  const vite = spawn(process.execPath, args, { cwd: folder, env: { ...process.env, NODE_ENV: "development", ...env } });
  let output = "";
  for (const stream of [vite.stdout, vite.stderr])
    stream.on("data", (data) => (output += stripVTControlCharacters(String(data))));
  const address = () => /http:\/\/127\.0\.0\.1:\d+\//.exec(output)?.[0];
  await until(() => address() || vite.exitCode !== null);
  if (!address()) throw new Error(output);
  return { url: address(), stop: async () => vite.kill() && once(vite, "exit") };
}
