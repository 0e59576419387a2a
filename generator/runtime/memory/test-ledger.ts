import { type Ledger, ledgerWith } from "../client/ledger.js";
import type { LedgerOptions, Listening, Parties } from "../client/options.js";
import { releasedOptions } from "../client/released-options.js";
import type { Sender } from "../client/submission.js";
import { sendToNode } from "../client/submit.js";
import { Participant } from "./participant.js";
import { rulesBehaviour } from "./rules-behaviour.js";
import type { Simulated } from "./simulation.js";
import { LedgerState } from "./state.js";
import { transportOf } from "./transport.js";

export interface TestLedgerOptions extends Parties, Listening {
  /** From `simulate`. Any other template can be created, listed and archived by the parties that created it. */
  readonly templates?: readonly Pick<Simulated, "templateId" | "rules">[] | undefined;
  /** The ledger's clock. The default is the real one. */
  readonly now?: (() => Date) | undefined;
  /**
   * Behaves as a node where the default is lenient: it spells values as Canton does, refuses what Canton refuses, and
   * takes from the model the signatories, observers and controllers that no rule gives.
   */
  readonly strict?: boolean | undefined;
}

export interface TestLedger extends Ledger {
  /**
   * The same ledger, as other parties see it.
   * @example await ledger.as("bob").activeContracts(Iou)
   */
  as(...actAs: string[]): TestLedger;
}

/**
 * A `Ledger` in memory, for unit tests. It runs no Daml: `simulate` says what a template does.
 * @example const ledger = createTestLedger({ actAs: ["alice"], templates: [simulate(Iou, { choices })] });
 */
export function createTestLedger({ templates = [], now, strict, ...options }: TestLedgerOptions = {}): TestLedger {
  const rules = new Map(templates.map(({ templateId, rules }) => [templateId, rules]));
  const behaviour = rulesBehaviour(rules, { strict });
  const state = new LedgerState({ now, refusesEffectfulRollback: strict });
  const transport = transportOf(new Participant(state, behaviour, { strict }));
  const shared = { ...options, ...releasedOptions(transport), retries: 0 };
  // A command loses its codecs on the way, as it becomes JSON.
  const send: Sender = {
    open(submission) {
      for (const command of submission.envelope.commands) behaviour.book.learnFrom(command);
      return sendToNode.open(submission);
    },
  };

  const view = (client: LedgerOptions): TestLedger => {
    const ledger = ledgerWith(client, send);
    const contractByKey = async (template: { templateId: string }, ...rest: unknown[]): Promise<unknown> => {
      if (rules.get(template.templateId)?.key) return Reflect.apply(ledger.contractByKey, ledger, [template, ...rest]);
      throw new TypeError(`The test ledger does not know the key of ${template.templateId}. Give it a \`key\` rule.`);
    };
    return { ...ledger, contractByKey, as: (...actAs) => view({ ...shared, actAs, readAs: undefined }) } as TestLedger;
  };
  return view(shared);
}
