// The model that the requests use. Its package has a new name in each run, as a node never forgets one.
import { assemble, dar } from "../../lf-text/index.js";
import type { Conversation } from "./conversation.js";

const coins = `module Coins
  record Worth { share: Int }
  interface Valued where
    viewtype Worth
  template Coin { owner: Party, watchers: [Party], amount: Int } where
    signatory [owner]
    observer watchers
    choice Spend { part: Int } : ContractId Coin controller [owner] do { create this with { amount = amount - part } }
    nonconsuming choice Peek { viewer: Party } : Int controller [viewer] do { pure amount }
    instance Valued { view = Worth { share = 100 / amount } }`;

export const coinsDar = ({ suffix }: Conversation, version = "1.0.0"): Uint8Array =>
  dar(assemble(coins, { name: `coins${suffix}`, version, lf: "2.2" }));

export function notesDar({ suffix }: Conversation, version: string, more = ""): Uint8Array {
  const text = `module Notes\n  template Note { owner: Party${more} } where signatory [owner]`;
  return dar(assemble(text, { name: `notes${suffix}`, version, lf: "2.2" }));
}

export const seenBy = (party: string, filter: object = {}): object => ({ filtersByParty: { [party]: filter } });

export const shaped = (eventFormat: object, shape = "ACS_DELTA"): object => ({
  eventFormat,
  transactionShape: `TRANSACTION_SHAPE_${shape}`,
});

/** Builds the commands of one conversation. */
export class Coins {
  readonly templateId: string;
  readonly userId = "participant_admin";
  private sent = 0;

  constructor(private readonly conversation: Conversation) {
    this.templateId = `#coins${conversation.suffix}:Coins:Coin`;
  }

  create(owner: string, amount = "5", watchers: string[] = []): object {
    return { CreateCommand: { templateId: this.templateId, createArguments: { owner, watchers, amount } } };
  }

  exercise(contractId: string, choice: string, choiceArgument: object): object {
    return { ExerciseCommand: { templateId: this.templateId, contractId, choice, choiceArgument } };
  }

  envelope(party: string, command: object, more?: object): object {
    const { synchronizerId } = this.conversation;
    return {
      commands: [command],
      commandId: `c${this.sent++}`,
      actAs: [party],
      userId: this.userId,
      synchronizerId,
      ...more,
    };
  }
}
