// Decodes what real ledgers answered, and plays their lists back through the client.
import { ok, strictEqual } from "node:assert";
import { compareVersions } from "../../dist/ir/versions.js";
import { createLedger } from "../../dist/runtime/ledger.js";
import { read } from "../support/files.js";
import { loadGenerated, recordedEvents, valuesUnder } from "../models.js";
import { Tally } from "./tally.js";

const placeholder = "#package-name";
const noPackage = "the corpus has no package with this template or interface";

/** Finds a template or an interface in the package of its id, and in the newest version of that package. */
async function finderFor(corpus) {
  const { model, modules } = await loadGenerated([`${corpus.splice("daml/dars")}/*.dar`]);
  const newestFirst = model.packages
    .filter(({ name }) => name)
    .sort((left, right) => compareVersions(right.version, left.version));
  return (id, packageName) => {
    const [packageId, module, entity] = id.split(":");
    const typeIn = (pkg) => pkg && modules.get(`${pkg.key}:${module}`)?.[entity];
    const own = newestFirst.find((pkg) => pkg.id === packageId);
    // Some recordings have their package ids replaced by names, or by a placeholder.
    const named = own ? [own.name] : [packageName, packageId.slice(1)];
    const newest = newestFirst.find(
      (pkg) => (named.includes(pkg.name) || (packageId === placeholder && !packageName)) && typeIn(pkg),
    );
    return { own: typeIn(own), newest: typeIn(newest) };
  };
}

export async function* recorded(corpus) {
  const find = await finderFor(corpus);
  const withRealIds = (json) =>
    JSON.parse(JSON.stringify(json), (key, value) =>
      key === "interfaceId" && value?.startsWith(`${placeholder}:`) ? (find(value).newest?.templateId ?? value) : value,
    );
  const tallies = {
    own: new Tally("Recorded contracts, views, arguments and results decode with the package of their id"),
    newest: new Tally("They decode with the newest version of their package"),
  };
  const check = async (id, packageName, decode) => {
    const found = find(id, packageName);
    const subject = id.slice(id.indexOf(":") + 1);
    if (!found.newest) tallies.newest.leaveOut(subject, noPackage);
    for (const which of Object.keys(tallies).filter((name) => found[name]))
      await tallies[which].check(subject, () => ok(decode(found[which]) !== undefined));
  };

  for (const event of withRealIds(recordedEvents(corpus, ["CreatedEvent", "createdEvent"]))) {
    await check(event.templateId, event.packageName, (template) => template.fromEvent(event));
    for (const { interfaceId } of event.interfaceViews ?? [])
      await check(interfaceId, undefined, (type) => type.fromEvent(event));
  }
  for (const { templateId, interfaceId, packageName, choice, choiceArgument, exerciseResult } of recordedEvents(
    corpus,
    ["ExercisedEvent"],
  )) {
    const owner = interfaceId ? [interfaceId] : [templateId, packageName];
    await check(owner[0], owner[1], (type) => type[choice].argument.decode(choiceArgument));
    await check(owner[0], owner[1], (type) => type[choice].result.decode(exerciseResult));
  }
  yield* Object.values(tallies);

  const replay = new Tally("Recorded lists and look-ups replay through the client");
  const answering = (answer) =>
    createLedger({ url: "", fetch: async (url) => Response.json(url.endsWith("ledger-end") ? { offset: 1 } : answer) });
  for (const answers of corpus.recordings().map((file) => withRealIds(JSON.parse(read(file))))) {
    if (answers[0]?.contractEntry) {
      const [{ interfaceId }] = [...valuesUnder(answers, ["interfaceViews"])].flat();
      await replay.check(interfaceId, async () =>
        strictEqual((await answering(answers).activeContracts(find(interfaceId).newest)).length, answers.length),
      );
    }
    for (const answer of answers.filter(({ created }) => created)) {
      const { templateId, packageName, contractId } = answer.created.createdEvent;
      const template = find(templateId, packageName).newest;
      if (!template) replay.leaveOut(templateId.slice(templateId.indexOf(":") + 1), noPackage);
      else
        await replay.check(templateId, async () =>
          strictEqual(
            (await answering(answer).contractById(template, contractId))?.contractId,
            answer.archived ? undefined : contractId,
          ),
        );
    }
  }
  yield replay;
}
