// The scenarios' model, which a real node and the sandbox both run.
import { assemble, dar } from "../lf-text/index.js";

export interface PurseVariant {
  /** Keys need Daml-LF 2.3, which Canton 3.5 was the first to run. */
  readonly hasKeys: boolean;
  readonly version?: string;
}

/** The two variants are no upgrades of each other, so they have different names. */
export const purseName = ({ hasKeys }: PurseVariant): string => (hasKeys ? "codegen-purse" : "codegen-purse-keyless");

const purse = ({ hasKeys }: PurseVariant): string => `
  module Purse

  record Worth { share: Int }
  interface Valued where
    viewtype Worth
    nonconsuming choice Appraise { viewer: Party } : Worth controller [viewer] do { pure (view this) }

  template Coin { owner: Party, watchers: [Party], amount: Int } where
    signatory [owner]
    observer watchers
    ensure amount >= 0
    choice Spend { part: Int } : ContractId Coin controller [owner] do { create this with { amount = amount - part } }
    nonconsuming choice Peek { viewer: Party } : Int controller [viewer] do { pure amount }
    -- The view fails for an amount of 0.
    instance Valued { view = Worth { share = 100 / amount } }

  record AccountKey { owner: Party, name: Text }
  template Account { owner: Party, name: Text } where
    signatory [owner]
    ${hasKeys ? "key : AccountKey = AccountKey { owner, name } maintainer [key.owner]" : ""}

  variant Shape = Dot | Line { length: Numeric 10, note: Optional Text }
  enum Colour = Red | Green | Blue
  record Item { name: Text, memo: Optional Text }
  record Body {
    amount: Numeric 10, at: Time, day: Date, count: Int, labels: TextMap Text, shares: Map Party (Numeric 10),
    shape: Shape, colour: Colour, nested: Optional (Optional Int), items: [Item], memo: Optional Text,
  }
  template Note { owner: Party, body: Body, tag: Optional Text } where
    signatory [owner]
    nonconsuming choice Copy { body: Body, tag: Optional Text } : ContractId Note
      controller [owner] do { create Note { owner, body, tag } }
    choice Replace { body: Body, tag: Optional Text } : ContractId Note
      controller [owner] do { create Note { owner, body, tag } }
    nonconsuming choice Refuse { reason: Text } : ()
      controller [owner] do { FAIL_WITH_STATUS "purse/refused" INVALID_INDEPENDENT_OF_SYSTEM_STATE reason TEXTMAP_EMPTY }`;

export const purseDar = (variant: PurseVariant): Uint8Array =>
  dar(
    assemble(purse(variant), {
      name: purseName(variant),
      version: variant.version,
      lf: variant.hasKeys ? "2.3" : "2.2",
    }),
  );
