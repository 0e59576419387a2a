// Sends the submissions of scripts. A script sets its own clock, and a node's follows the wall's.
// So each submission gets copies of the contracts that it needs, in which every time is moved to the present.
import type { Template } from "../../../dist/engine/packages/definitions.js";
import type { StoredContract } from "../../../dist/runtime/memory/records.js";
import { Model } from "./model.js";
import { eventsOf } from "./recording.js";
import { type ScriptCase, scriptCases, scriptContractIds } from "./script-cases.js";
import type { Attempt, Session } from "./session.js";
import { sendSpoiled, shiftTimes } from "./spoilers.js";
import { absentContractId } from "./values.js";

/** One case, on the real node. */
class Copy {
  private readonly ids = new Map<string, string>();
  private readonly shift: number;

  constructor(
    private readonly session: Session,
    private readonly original: ScriptCase,
    lateness = 0,
  ) {
    this.shift = Math.floor(Date.now() / 1000) - Number(original.time / 1_000_000n) - lateness;
  }

  /** Creates the inputs, and gives the submission that uses them. */
  async prepare(): Promise<Attempt> {
    const { probe, inputs, commands, actAs, readAs, disclosed } = this.original;
    let batch: StoredContract[] = [];
    for (const contract of inputs) {
      const payload = JSON.stringify(contract.value.json);
      if (batch.some(({ contractId }) => payload.includes(contractId))) {
        await this.create(probe, batch);
        batch = [];
      }
      batch.push(contract);
    }
    if (batch.length > 0) await this.create(probe, batch);
    const known = disclosed.flatMap((id) => this.ids.get(id) ?? []);
    return this.withSomeRelease({ commands: this.moved(commands), actAs, readAs, disclosed: known });
  }

  private moved<Json>(json: Json): Json {
    const text = JSON.stringify(json).replace(
      scriptContractIds,
      (id) => this.ids.get(id) ?? absentContractId(id.slice(2, 66)),
    );
    return JSON.parse(shiftTimes(text, this.shift));
  }

  /** Where there are several releases, it takes one of those with which the command commits, if there are any. */
  private async withSomeRelease(attempt: Omit<Attempt, "preference">): Promise<Attempt> {
    const { model, random } = this.session.stage;
    const all = model.dars.map((dar) => ({ ...attempt, preference: model.preferring(dar).map(({ id }) => id) }));
    if (all.length === 1) return all[0];
    const committing = [];
    for (const one of all) if ((await this.session.rehearse(one)).transaction) committing.push(one);
    return random.pick(committing.length > 0 ? committing : all);
  }

  private async create(probe: string, contracts: readonly StoredContract[]): Promise<void> {
    const { session } = this;
    const commands = contracts.map(({ template, value }) => ({
      CreateCommand: { templateId: (template as Template).id, createArguments: this.moved(value.json) },
    }));
    const actAs = [...new Set(contracts.flatMap(({ signatories }) => signatories))];
    const attempt = await this.withSomeRelease({ commands, actAs, readAs: [], disclosed: [] });
    const { transaction } = await session.send(`inputs of ${probe}`, attempt, { reads: false });
    eventsOf(transaction).forEach(({ contractId }, index) => this.ids.set(contracts[index].contractId, contractId));
  }
}

/** Archives one of the contracts that the attempt names, and leaves any disclosure of it in place. */
async function archiveAnInput(session: Session, probe: string, attempt: Attempt): Promise<void> {
  const text = JSON.stringify(attempt);
  const input = session.stage.random.pick(session.active.filter(({ contractId }) => text.includes(contractId)));
  if (!input) return;
  const { templateId, contractId, signatories } = input;
  const commands = [{ ExerciseCommand: { templateId, contractId, choice: "Archive", choiceArgument: {} } }];
  await session.send(
    `archive an input of ${probe}`,
    { ...attempt, commands, actAs: signatories!, disclosed: [] },
    { reads: false },
  );
}

export async function runScriptCases(session: Session, most: number): Promise<void> {
  const { model, parties, random } = session.stage;
  // A script would take the highest release, which it was not written for.
  const [{ source, bytes }] = model.dars;
  const cases = scriptCases(await Model.load([{ path: source.path, bytes }]), parties);
  while (cases.length > most) cases.splice(random.below(cases.length), 1);
  for (const one of cases) {
    const attempt = await new Copy(session, one).prepare();
    for (let count = 0; count < 2; count++) await sendSpoiled(session, one.probe, attempt);
    await session.send(one.probe, attempt);

    const variant = one.inputs.length > 0 ? random.below(5) : -1;
    if (variant === 0) {
      const late = await new Copy(session, one, random.pick([600, 7200, 400 * 24 * 3600])).prepare();
      await session.send(`${one.probe}, much later`, late);
    } else if (variant === 1) {
      const stale = await new Copy(session, one).prepare();
      await archiveAnInput(session, one.probe, stale);
      await session.send(`${one.probe}, an input archived`, stale);
    } else await sendSpoiled(session, one.probe, attempt);
  }
}
