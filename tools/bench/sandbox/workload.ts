// The commands that both ledgers run: an Amulet of splice-amulet is created, and then archived.

export type Post = <Answer>(route: string, body: object) => Promise<Answer>;

const templateId = "#splice-amulet:Splice.Amulet:Amulet";

interface Submitted {
  readonly transaction: { readonly events: readonly { readonly CreatedEvent: { readonly contractId: string } }[] };
}

export class Workload {
  private sent = 0;

  constructor(
    private readonly post: Post,
    private readonly party: string,
  ) {}

  private submit(commands: readonly object[]): Promise<Submitted> {
    const envelope = { commands, commandId: `bench-${this.sent++}`, actAs: [this.party], userId: "bench" };
    return this.post("commands/submit-and-wait-for-transaction", { commands: envelope });
  }

  /** All in one command. It gives the id of the first. */
  async create(count = 1): Promise<string> {
    const amount = { initialAmount: "12.5", createdAt: { number: "1" }, ratePerRound: { rate: "0.00004" } };
    const command = { CreateCommand: { templateId, createArguments: { dso: this.party, owner: this.party, amount } } };
    return (await this.submit(Array(count).fill(command))).transaction.events[0].CreatedEvent.contractId;
  }

  /** Runs commands one after the other, and gives the time that each took. */
  async run(count: number): Promise<number> {
    const start = performance.now();
    for (let done = 0; done < count; done += 2) {
      const contractId = await this.create();
      await this.submit([{ ExerciseCommand: { templateId, contractId, choice: "Archive", choiceArgument: {} } }]);
    }
    return (performance.now() - start) / count;
  }
}
