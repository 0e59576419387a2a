// DARs with Daml Scripts, written in the text of tools/lf-text for the library of script-library.js.
import { assemble, dar } from "../../build/lf-text/index.js";
import { scriptLibrary } from "./script-library.js";

/** Gives each submit its place in the text, as `HasCallStack` does. */
function withCallStacks(text) {
  let module;
  const lines = text.split("\n").map((line, index) => {
    module = /^\s*module (\S+)/.exec(line)?.[1] ?? module;
    return line.replace(
      /\bsubmit\w*/g,
      (name, column) => `${name} (calledAt "${name}" "${module}" ${index} ${column})`,
    );
  });
  return lines.join("\n");
}

/** Daml-LF 1 gets the library of Daml 2. */
export function scriptPackage(text, { lf = "2.3", dependencies = [], ...options } = {}) {
  return assemble(withCallStacks(text), {
    name: "market",
    lf,
    ...options,
    dependencies: [...dependencies, scriptLibrary(lf)],
  });
}

/** The DAR carries the text as the source of its first module. */
export function scriptDar(text, options) {
  const path = `${/module (\S+)/.exec(text)[1].replaceAll(".", "/")}.daml`;
  return dar(scriptPackage(text, options), undefined, { [path]: text });
}

export const marketModel = `module Market

record Price { amount: Numeric 10, currency: Text }
record Worth { perUnit: Int }
exception SoldOut { item: Text } message item <> " is sold out"

interface Valued where
  viewtype Worth
  nonconsuming choice Appraise { viewer: Party } : Worth controller [viewer] do { pure (view this) }

template Cash { bank: Party, owner: Party, price: Price } where
  signatory [bank]
  observer [owner]
  ensure price.amount > 0.0
  choice Transfer { receiver: Party } : ContractId Cash controller [owner] do { create this with { owner = receiver } }

template Goods { owner: Party, item: Text, count: Int } where
  signatory [owner]
  instance Valued { view = Worth { perUnit = 120 / count } }

template Offer { seller: Party, buyer: Party, item: Text, price: Price } where
  signatory [seller]
  observer [buyer]
  choice Accept { payment: ContractId Cash } : ContractId Goods controller [buyer] do {
    cash <- fetch payment;
    if cash.price == price then pure () else throw (AssertionFailed { message = "The payment differs from the price." });
    exercise payment Transfer { receiver = seller };
    create Goods { owner = buyer, item, count = 1 } }
  choice Withdraw {} : () controller [seller] do { pure () }
`;

/** `Market:setup` trades between three new parties, and gives them. `Market:pay` takes an input. */
export const market = `${marketModel}
record Traders { bank: Party, alice: Party, bob: Party }
record Payment { bank: Party, owner: Party, amount: Numeric 10 }

val euros : Numeric 10 -> Price = \\amount -> Price { amount, currency = "EUR" }

val pay : Payment -> Script (ContractId Cash) = \\payment ->
  submit payment.bank (createCmd (toAny Cash { bank = payment.bank, owner = payment.owner, price = euros payment.amount }))

val setup : Script Traders = do script {
  bank <- allocatePartyByHint "Bank";
  alice <- allocatePartyByHint "Alice";
  bob <- allocatePartyByHint "Bob";
  createUser "alice" alice [CanActAs alice];
  payment <- pay Payment { bank, owner = bob, amount = 120.0 };
  offer <- submit alice (createCmd (toAny Offer { seller = alice, buyer = bob, item = "Bicycle", price = euros 120.0 }));
  submit bob (exerciseCmd (typeRep @Offer) (offer : ContractId Offer) (toAny Accept { payment }));
  done Traders { bank, alice, bob } }
`;

export const marketDar = (options) => scriptDar(market, options);
