// The scenarios' model, as a DAR for a real node. purse-rules.ts says the same to the tests' server.
//
//   interface Valued where viewtype Worth; nonconsuming choice Appraise : Worth with viewer : Party
//   template Coin with owner : Party; watchers : [Party]; amount : Int
//     ensure amount >= 0
//     choice Spend : ContractId Coin with part : Int               -- creates what is left
//     nonconsuming choice Peek : Int with viewer : Party
//     interface instance Valued for Coin where view = Worth (100 / amount)  -- fails for 0
//   template Account with owner : Party; name : Text
//     key AccountKey owner name
import { LfWriter, type Message } from "./lf-writer.js";

export interface PurseVariant {
  /** Keys need Daml-LF 2.3, which Canton 3.5 was the first to run. */
  readonly hasKeys: boolean;
  readonly version?: string;
}

/** The two variants are no upgrades of each other, so they have different names. */
export const purseName = ({ hasKeys }: PurseVariant): string => (hasKeys ? "codegen-purse" : "codegen-purse-keyless");

// prettier-ignore
export function purseDar(variant: PurseVariant): Uint8Array {
  const lf = new LfWriter("Purse");
  const [int, party] = [lf.typeOf("Int"), lf.typeOf("Party")];

  const record = (name: string, fields: Record<string, Message>): Message[number] => [4, [
    [2, lf.name(name)], [4, 1], [5, Object.entries(fields).map(([field, type]) => [1, lf.binder(field, type)])],
  ]];
  const choice = (name: string, argument: string, consuming: boolean, controller: Message, result: Message, body: Message): Message => [
    [2, lf.text(name)], [3, Number(consuming)], [4, lf.parties(controller)], [5, lf.parties()],
    [6, lf.binder("arg", lf.typeOf(argument))], [8, result], [9, body], [10, lf.text("self")],
  ];
  const template = (name: string, ensure: Message, observers: Message, more: Message): Message[number] => {
    const owner = lf.field(name, "this", "owner");
    const archive = choice("Archive", "Nothing", true, owner, lf.typeOf("Unit"), lf.pure(lf.typeOf("Unit"), lf.unit()));
    return [6, [[1, lf.name(name)], [2, lf.text("this")], [3, ensure], [4, lf.parties(owner)], [7, observers], [6, archive], ...more]];
  };

  const [owner, watchers, amount] = ["owner", "watchers", "amount"].map((name) => lf.field("Coin", "this", name));
  const rest = lf.record("Coin", { owner, watchers, amount: lf.call("subtract", [amount, lf.field("Spend", "arg", "part")]) });
  const worth = lf.record("Worth", { share: lf.call("divide", [lf.int(100), amount]) });
  const appraisal = lf.pure(lf.typeOf("Worth"), lf.view("Valued", "this"));
  const key: Message = [
    [1, lf.typeOf("AccountKey")],
    [4, lf.record("AccountKey", { owner: lf.field("Account", "this", "owner"), name: lf.field("Account", "this", "name") })],
    [3, lf.lambda("key", lf.typeOf("AccountKey"), lf.parties(lf.field("AccountKey", "key", "owner")))],
  ];

  return lf.dar(purseName(variant), variant.version ?? "1.0.0", variant.hasKeys ? 3 : 2, [
    record("Nothing", {}),
    record("Worth", { share: int }),
    record("Appraise", { viewer: party }),
    record("Peek", { viewer: party }),
    record("Spend", { part: int }),
    record("Coin", { owner: party, watchers: lf.typeOf("List", party), amount: int }),
    record("Account", { owner: party, name: lf.typeOf("Text") }),
    record("AccountKey", { owner: party, name: lf.typeOf("Text") }),
    [4, [[2, lf.name("Valued")], [8, []]]],
    [8, [
      [2, lf.name("Valued")], [4, lf.text("this")], [6, lf.typeOf("Worth")],
      [5, choice("Appraise", "Appraise", false, lf.field("Appraise", "arg", "viewer"), lf.typeOf("Worth"), appraisal)],
    ]],
    template("Coin", lf.call("greaterOrEqual", [amount, lf.int(0)], int), watchers, [
      [6, choice("Spend", "Spend", true, owner, lf.typeOf("ContractId", lf.typeOf("Coin")), lf.create("Coin", rest))],
      [6, choice("Peek", "Peek", false, lf.field("Peek", "arg", "viewer"), int, lf.pure(int, amount))],
      [10, [[1, lf.reference("Valued")], [2, [[2, worth]]]]],
    ]),
    template("Account", lf.true(), lf.parties(), variant.hasKeys ? [[9, key]] : []),
  ]);
}
