// Commands made of sample values, for the templates and choices of a DAR's main package.
import type { Choice, Interface, Template } from "../../../dist/engine/packages/definitions.js";
import { type Type, typeOf } from "../../../dist/engine/packages/types.js";
import { contractIds } from "./compare.js";
import type { LoadedDar } from "./model.js";
import { eventsOf, type WireEvent } from "./recording.js";
import type { Attempt, Session, WireCommand } from "./session.js";
import { sendSpoiled } from "./spoilers.js";
import { Sampler } from "./values.js";

/** How many commands are rehearsed for one that commits. If none does, the last is sent. */
const rehearsals = 25;

const idByName = ({ packageName, templateId }: WireEvent): string =>
  `#${packageName}${templateId.slice(templateId.indexOf(":"))}`;

/** What one round tries, whatever its values. */
interface Aim {
  readonly dar: LoadedDar;
  readonly template: Template;
  readonly choice?: readonly [Template | Interface, Choice];
}

export class SampledRun {
  private readonly sampler: Sampler;
  /** The templates that a sample value asked for a contract of, and got none. */
  private readonly wanted = new Set<Template>();
  private readonly timesAimed = new Map<string, number>();

  constructor(
    private readonly session: Session,
    /** The interfaces whose views are read. */
    private readonly views: readonly string[],
  ) {
    const { model, random, parties } = session.stage;
    this.sampler = new Sampler({ store: model.store, random, parties, contractOf: (type) => this.contractOf(type) });
  }

  /** Each round sends a spoiled command, and then the sound one. */
  async run(rounds: number): Promise<void> {
    const { session } = this;
    for (let round = 0; round < rounds; round++) {
      const aim = this.nextAim();
      const probe = aim.choice ? `${aim.template.name}.${aim.choice[1].name}` : `create ${aim.template.name}`;
      const attempt = await this.findAttempt(aim);
      await sendSpoiled(session, probe, attempt);
      await session.send(probe, attempt, { views: this.views });
    }
  }

  private contractsOf(template: Template): WireEvent[] {
    return this.session.active.filter((contract) => idByName(contract) === template.id);
  }

  private contractOf(type: Type): string | undefined {
    const { model, random } = this.session.stage;
    if (type.kind !== "con") return undefined;
    const [exact, implemented] = [model.store.template(type.ref), model.store.interface(type.ref)];
    const templates = exact
      ? [exact]
      : model.dars[0].packages
          .flatMap((one) => one.templates())
          .filter((template) => implemented && model.store.instanceOf(template, implemented));
    const found = random.pick(templates.flatMap((template) => this.contractsOf(template)));
    if (!found && templates.length > 0) this.wanted.add(random.pick(templates));
    return found?.contractId;
  }

  /** It takes what has been tried least, so that a run reaches as many choices as it can. */
  private nextAim(): Aim {
    const { model, random } = this.session.stage;
    const dar = random.pick(model.dars);
    const [wanted] = this.wanted;
    this.wanted.clear();
    if (wanted && random.below(2) === 0) return { dar, template: wanted };

    const aims = dar.main.templates().flatMap((template): Aim[] => {
      const choices = [template, ...model.store.interfacesOf(template)].flatMap((type) =>
        [...type.choices.values()].map((choice) => ({ dar, template, choice: [type, choice] as const })),
      );
      return [{ dar, template }, ...(this.contractsOf(template).length > 0 ? choices : [])];
    });
    const nameOf = ({ template, choice }: Aim): string => `${template.id} ${choice?.[0].id} ${choice?.[1].name}`;
    const rankOf = (aim: Aim): number => {
      const times = this.timesAimed.get(nameOf(aim)) ?? 0;
      if (aim.choice) return times + (aim.choice[1].name === "Archive" ? 1.5 : 0);
      return times / (this.contractsOf(aim.template).length === 0 ? 3 : 1.5);
    };
    const ranks = aims.map(rankOf);
    const aim = random.pick(aims.filter((_, index) => ranks[index] < Math.min(...ranks) + 0.5));
    this.timesAimed.set(nameOf(aim), (this.timesAimed.get(nameOf(aim)) ?? 0) + 1);
    return aim;
  }

  private commandFor({ template, choice }: Aim): WireCommand {
    const { random } = this.session.stage;
    const createArguments = (): unknown => this.sampler.sample(typeOf(template));
    const idOf = (type: Template | Interface): string => (random.below(3) === 0 ? type.idWithPackageId : type.id);
    if (!choice) return { CreateCommand: { templateId: idOf(template), createArguments: createArguments() } };

    const [type, { name, argumentType }] = choice;
    const call = { templateId: idOf(type), choice: name, choiceArgument: this.sampler.sample(argumentType) };
    const { contractId, contractKey } = random.pick(this.contractsOf(template));
    if (type === template && template.key && random.below(3) === 0)
      return { ExerciseByKeyCommand: { ...call, contractKey } };
    if (type === template && random.below(6) === 0)
      return { CreateAndExerciseCommand: { ...call, createArguments: createArguments() } };
    return { ExerciseCommand: { ...call, contractId } };
  }

  private async findAttempt(aim: Aim): Promise<Attempt> {
    const { model, parties } = this.session.stage;
    const preference = model.preferring(aim.dar).map(({ id }) => id);
    for (let tries = 1; ; tries++) {
      const attempt = { commands: [this.commandFor(aim)], actAs: parties, readAs: [], disclosed: [], preference };
      const { transaction } = await this.session.rehearse(attempt);
      if (transaction) return this.withFewestRights(attempt, eventsOf(transaction));
      if (tries === rehearsals) return attempt;
    }
  }

  /** It drops each submitter that the command can do without, so that spoiling it crosses the line. */
  private async withFewestRights(attempt: Attempt, events: readonly WireEvent[]): Promise<Attempt> {
    const { session } = this;
    const { parties, random } = session.stage;
    const named = new Set(JSON.stringify([attempt.commands, events]).match(contractIds));
    const inputs = session.active.filter(({ contractId }) => named.has(contractId));
    const discloses = random.below(3) > 0;
    for (const party of parties) {
      const actAs = attempt.actAs.filter((other) => other !== party);
      const hidden = inputs.filter(
        ({ signatories, observers }) => !actAs.some((one) => [...signatories!, ...observers!].includes(one)),
      );
      const readAs = discloses ? [] : [...new Set(hidden.map(({ signatories }) => signatories![0]))];
      const fewer = {
        ...attempt,
        actAs,
        readAs,
        disclosed: discloses ? hidden.map(({ contractId }) => contractId) : [],
      };
      if (actAs.length > 0 && (await session.rehearse(fewer)).transaction) attempt = fewer;
    }
    return attempt;
  }
}
