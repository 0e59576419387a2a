import { type Ledger, ledgerWith } from "../client/ledger.js";
import type { LedgerOptions, Listening, Parties } from "../client/options.js";
import { sendToNode } from "../client/submit.js";
import type { Simulated } from "./simulation.js";
import { LedgerState } from "./state.js";
import { transportOf } from "./transport.js";

export interface TestLedgerOptions extends Parties, Listening {
  /** From `simulate`. Any other template can be created, listed and archived by the parties that created it. */
  readonly templates?: readonly Pick<Simulated, "templateId" | "rules">[] | undefined;
  /** The ledger's clock. The default is the real one. */
  readonly now?: (() => Date) | undefined;
}

export interface TestLedger extends Ledger {
  /**
   * The same ledger, as other parties see it.
   * @example await ledger.as("bob").activeContracts(Iou)
   */
  as(...actAs: string[]): TestLedger;
}

let ledgersMade = 0;

/**
 * A `Ledger` in memory, for unit tests. It runs no Daml: `simulate` says what a template does.
 * @example const ledger = createTestLedger({ actAs: ["alice"], templates: [simulate(Iou, { choices })] });
 */
export function createTestLedger({ templates = [], now, ...options }: TestLedgerOptions = {}): TestLedger {
  const rules = new Map(templates.map(({ templateId, rules }) => [templateId, rules]));
  const state = new LedgerState({ rulesOf: (templateId) => rules.get(templateId) ?? {}, now });
  // Caches key on the address, so each ledger has its own. Nothing ever connects to it.
  const shared = { ...options, ...transportOf(state), url: `http://ledger-${++ledgersMade}.test`, retries: 0 };

  const view = (client: LedgerOptions): TestLedger => {
    const ledger = ledgerWith(client, sendToNode);
    const contractByKey = async (template: { templateId: string }, ...rest: unknown[]): Promise<unknown> => {
      if (rules.get(template.templateId)?.key) return Reflect.apply(ledger.contractByKey, ledger, [template, ...rest]);
      throw new TypeError(`The test ledger does not know the key of ${template.templateId}. Give it a \`key\` rule.`);
    };
    return { ...ledger, contractByKey, as: (...actAs) => view({ ...shared, actAs, readAs: undefined }) } as TestLedger;
  };
  return view(shared);
}
