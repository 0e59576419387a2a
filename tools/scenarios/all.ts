// Scenarios are written once. `npm test` plays them on the tests' server, and conformance on a real node.
import { readdirSync } from "node:fs";
import type { Topic } from "./stage.js";

/** Every file of topics/ is one, with no need to list it. */
export async function loadTopics(): Promise<Topic[]> {
  const folder = new URL("topics/", import.meta.url);
  const files = readdirSync(folder).filter((name) => name.endsWith(".js"));
  const topics: Topic[] = [];
  for (const name of files.sort()) topics.push(await import(new URL(name, folder).href));
  return [...topics.filter(({ isLast }) => !isLast), ...topics.filter(({ isLast }) => isLast)];
}
