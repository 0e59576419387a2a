// Decodes what real ledgers answered, and plays their lists back through the client.
import { ok, strictEqual } from "node:assert";
import type { Package } from "../../dist/ir/model.js";
import { compareVersions } from "../../dist/ir/versions.js";
import { createLedger, type Ledger } from "../../dist/runtime/ledger.js";
import type { Corpus } from "../corpus.js";
import { read } from "../support/files.js";
import { type Exports, loadGenerated } from "../models.js";
import { recordedCreations, recordedExercises, type RecordedView, valuesUnder } from "../recordings.js";
import { Tally } from "./tally.js";

const placeholder = "#package-name";
const noPackage = "the corpus has no package with this template or interface";

interface Found {
  readonly own?: Exports[string];
  readonly newest?: Exports[string];
  /** Whether some package declares it. If so, its absence from the output is a failure. */
  readonly isDeclared: boolean;
}

/** Finds a template or an interface in the package of its id, and in the newest version of that package. */
async function finderFor(corpus: Corpus): Promise<(id: string, packageName?: string) => Found> {
  const { model, modules } = await loadGenerated([`${corpus.splice("daml/dars")}/*.dar`]);
  const newestFirst = model.packages
    .filter(({ name }) => name)
    .sort((left, right) => compareVersions(right.version!, left.version!));
  return (id, packageName) => {
    const [packageId, module, entity] = id.split(":");
    const typeIn = (pkg?: Package): Exports | undefined => pkg && modules.get(`${pkg.key}:${module}`)?.[entity];
    const declares = (pkg: Package): boolean =>
      pkg.modules.some(
        ({ name, templates, interfaces }) =>
          name === module && [...templates, ...interfaces].some((type) => type.name === entity),
      );
    const own = newestFirst.find((pkg) => pkg.id === packageId);
    // Some recordings have their package ids replaced by names, or by a placeholder.
    const named: (string | undefined)[] = own ? [own.name] : [packageName, packageId.slice(1)];
    const newest = newestFirst.find(
      (pkg) => (named.includes(pkg.name) || (packageId === placeholder && !packageName)) && declares(pkg),
    );
    return { own: typeIn(own), newest: typeIn(newest), isDeclared: newest !== undefined };
  };
}

export async function* recorded(corpus: Corpus): AsyncGenerator<Tally> {
  const find = await finderFor(corpus);
  const withRealIds = <Json>(json: Json): Json =>
    JSON.parse(JSON.stringify(json), (key, value) =>
      key === "interfaceId" && value?.startsWith(`${placeholder}:`) ? (find(value).newest?.templateId ?? value) : value,
    );
  const tallies = {
    own: new Tally("Recorded contracts, views, arguments and results decode with the package of their id"),
    newest: new Tally("They decode with the newest version of their package"),
  };
  const check = async (
    id: string,
    packageName: string | undefined,
    decode: (type: Exports) => unknown,
  ): Promise<void> => {
    const found = find(id, packageName);
    const subject = id.slice(id.indexOf(":") + 1);
    const decodesWith = (type: Exports) => () => ok(decode(type) !== undefined);
    if (found.own) await tallies.own.check(subject, decodesWith(found.own));
    if (found.isDeclared) await tallies.newest.check(subject, decodesWith(found.newest));
    else tallies.newest.leaveOut(subject, noPackage);
  };

  for (const event of withRealIds(recordedCreations(corpus))) {
    await check(event.templateId, event.packageName, (template) => template.fromEvent(event));
    for (const { interfaceId } of event.interfaceViews ?? [])
      await check(interfaceId, undefined, (type) => type.fromEvent(event));
  }
  for (const { templateId, interfaceId, packageName, choice, choiceArgument, exerciseResult } of recordedExercises(
    corpus,
  )) {
    const [id, name] = interfaceId ? [interfaceId] : [templateId, packageName];
    await check(id, name, (type) => type[choice].argument.decode(choiceArgument));
    await check(id, name, (type) => type[choice].result.decode(exerciseResult));
  }
  yield* Object.values(tallies);

  const replay = new Tally("Recorded lists and look-ups replay through the client");
  const answering = (answer: unknown): Ledger =>
    createLedger({
      url: "",
      fetch: async (url) => Response.json(String(url).endsWith("ledger-end") ? { offset: 1 } : answer),
    });
  for (const answers of corpus.recordings().map((file) => withRealIds(JSON.parse(read(file))))) {
    if (answers[0]?.contractEntry) {
      const [{ interfaceId }] = [...valuesUnder<RecordedView[]>(answers, ["interfaceViews"])].flat();
      await replay.check(interfaceId, async () =>
        strictEqual((await answering(answers).activeContracts(find(interfaceId).newest)).length, answers.length),
      );
    }
    for (const answer of answers.filter(({ created }: Exports) => created)) {
      const { templateId, packageName, contractId } = answer.created.createdEvent;
      const { newest: template, isDeclared } = find(templateId, packageName);
      if (!isDeclared) replay.leaveOut(templateId.slice(templateId.indexOf(":") + 1), noPackage);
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
