// The scenarios' model, as rules for the tests' server. purse-package.ts says the same to a real node.
import type { ServedTemplates } from "../ledger-server/checks.js";
import type { Exports } from "../models.js";

interface Coin {
  readonly owner: string;
  readonly watchers: readonly string[];
  readonly amount: string;
}

export function purseRules({ Coin, Account, Valued }: Exports): ServedTemplates {
  const owner = (payload: { owner: string }): string[] => [payload.owner];
  const viewer = (_payload: unknown, argument: { viewer: string }): string[] => [argument.viewer];
  const view = ({ amount }: Coin): object => ({ share: String(100n / BigInt(amount)) });
  return {
    [Coin.templateId]: {
      idWithPackageId: Coin.templateIdWithPackageId,
      fields: ["owner", "watchers", "amount"],
      signatories: owner,
      observers: ({ watchers }: Coin) => watchers,
      ensure: ({ amount }: Coin) => Number(amount) >= 0,
      choices: {
        Spend: {
          controllers: owner,
          run(coin: Coin, { part }: { part: string }, scope) {
            const createArguments = { ...coin, amount: String(BigInt(coin.amount) - BigInt(part)) };
            return scope.run({ CreateCommand: { templateId: Coin.templateId, createArguments } });
          },
        },
        Peek: { consuming: false, controllers: viewer, run: ({ amount }: Coin) => amount },
      },
      interfaces: {
        [Valued.templateId]: {
          idWithPackageId: Valued.templateIdWithPackageId,
          view,
          choices: { Appraise: { consuming: false, controllers: viewer, run: view } },
        },
      },
    },
    [Account.templateId]: {
      idWithPackageId: Account.templateIdWithPackageId,
      fields: ["owner", "name"],
      signatories: owner,
      key: (payload: { owner: string; name: string }) => ({ owner: payload.owner, name: payload.name }),
    },
  };
}
