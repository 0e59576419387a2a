// The simulation's model. Its values are nested, and it has each kind of refusal that a repeat can meet.
import type { TemplateRules } from "../../dist/runtime/memory/rules.js";
import { simulate } from "../../dist/runtime/testing.js";
import { type Exports, loadGenerated } from "../models.js";
import { damlYaml, project, scratch } from "../support/files.js";

const source = `
import DA.Map (Map)
import DA.TextMap (TextMap)

data Route = Direct | Via with hops : [Party]; fee : Optional Decimal | HeldUntil Time
data Line = Line with item : Text; price : Numeric 4; remark : Optional Text
data Terms = Terms with
  amount : Decimal
  due : Time
  labels : TextMap (Optional Text)
  shares : Map Line Decimal
  route : Route
  limit : Optional (Optional Int)
  lines : [Line]
  memo : Optional Text

template Order with owner : Party; reference : Text; terms : Terms; note : Optional Text where
  signatory owner
  choice Amend : ContractId Order with reference : Text; terms : Terms; note : Optional Text
    controller owner do undefined
  nonconsuming choice Bid : Text with reference : Text; deadline : Time; terms : Terms
    controller owner do undefined

template Quote with owner : Party; reference : Text; terms : Terms; note : Optional Text where
  signatory owner

template Account with owner : Party; number : Text; balance : Int where
  signatory owner
  key (owner, number) : (Party, Text)
  maintainer key._1
  choice Book : Int with reference : Text; amount : Int; terms : Terms
    controller owner do undefined`;

export async function generateModel(): Promise<Exports> {
  const { modules } = await loadGenerated([scratch(project(".", damlYaml("trade"), { Trade: source }))]);
  return [...modules.values()].find((exports) => "Order" in exports)!;
}

export const owner = "alice::1220aa";

/** The reference with which no order can be created. */
export const forbidden = "forbidden";

/** `ledgerTime` gives the time of the transaction that is being interpreted. */
export function rulesOf({ Order, Quote, Account }: Exports, ledgerTime: () => number): [string, TemplateRules][] {
  const order = simulate(Order, {
    ensure: ({ reference }: Exports) => !reference.startsWith(forbidden),
    choices: {
      Amend: ({ payload, argument, run }: Exports) => run(Order.create({ ...payload, ...argument })),
      Bid: ({ argument, fail }: Exports) =>
        ledgerTime() > Date.parse(argument.deadline) ? fail("too late") : argument.reference,
    },
  } as never);
  const account = simulate(Account, {
    key: ({ owner, number }: Exports) => ({ _1: owner, _2: number }),
    choices: {
      Book({ payload, argument, run, fail }: Exports) {
        const balance = String(Number(payload.balance) + Number(argument.amount));
        if (Number(balance) < 0) fail("insufficient funds");
        run(Account.create({ ...payload, balance }));
        return balance;
      },
    },
  } as never);
  return [order, account, simulate(Quote, {} as never)].map(({ templateId, rules }) => [templateId, rules]);
}
