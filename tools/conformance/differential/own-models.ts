// Models for what the corpus's DARs hardly use: keys, rollback, choice observers, time, and upgrades that break a rule.
import { openArchive } from "../../../dist/lf/archive.js";
import { stablePackageId } from "../../../dist/lf/dalf.js";
import { assemble, dar, type Package, type PackageOptions } from "../../lf-text/index.js";
import type { DarFile } from "./model.js";

const keys = `
  module Keys
  record Name { bank: Party, label: Text }
  template Account { bank: Party, label: Text, holders: [Party], balance: Int } where
    signatory [bank]  observer holders
    key : Name = Name { bank, label }  maintainer [key.bank]
    choice Deposit { actor: Party, amount: Int } : ContractId Account
      controller [actor] do { create this with { balance = balance + amount } }
    nonconsuming choice Check { actor: Party } : Int controller [actor] do { pure balance }
  template Badge { bank: Party, keepers: [Party] } where
    signatory [bank]
    key : [Party] = keepers  maintainer key

  val balances : Int -> Name -> Update [Int] = \\most name -> do {
    found <- queryByKey @Account most name;
    pure (case found of { None -> [] | Some all -> FOLDR (\\one rest -> one._2.balance :: rest) [] all })
  }
  template Desk { owner: Party, holders: [Party] } where
    signatory [owner]  observer holders
    nonconsuming choice Search { actor: Party, name: Name } : [Int] controller [actor] do { balances 3 name }
    nonconsuming choice SearchSome { actor: Party, name: Name, most: Int } : [Int] controller [actor] do { balances most name }
    nonconsuming choice Get { actor: Party, name: Name } : Account
      controller [actor] do { found <- fetchByKey @Account name; pure found._2 }
    nonconsuming choice OpenAndSearch { actor: Party, name: Name } : [Int] controller [actor] do {
      create Account { bank = name.bank, label = name.label, holders, balance = 7 }; balances 5 name }
    nonconsuming choice DepositAndSearch { actor: Party, name: Name } : [Int] controller [actor] do {
      exerciseByKey @Account name Deposit { actor, amount = 100 }; balances 5 name }
    nonconsuming choice CloseAndSearch { actor: Party, account: ContractId Account } : [Int] controller [actor] do {
      old <- fetch account; archive account; balances 5 Name { bank = old.bank, label = old.label } }
    nonconsuming choice GetBadge { actor: Party, keepers: [Party] } : Badge
      controller [actor] do { found <- fetchByKey @Badge keepers; pure found._2 }`;

const rules = `
  module Rules
  exception Refused { reason: Text } message reason
  record Share { part: Int }
  interface Shared where
    viewtype Share
    nonconsuming choice Weigh { actor: Party } : Share controller [actor] do { pure (view this) }
  template Token { signers: [Party], watchers: [Party], amount: Int, until: Time } where
    signatory signers  observer watchers  ensure amount >= 0
    nonconsuming choice Show { actors: [Party], audience: [Party], other: ContractId Token } : Int
      observer audience  controller actors do { token <- fetch other; pure token.amount }
    choice Give { actor: Party, heirs: [Party] } : ContractId Token
      controller [actor] do { create this with { signers = heirs } }
    nonconsuming choice Pass { actor: Party, other: ContractId Token, heirs: [Party] } : ContractId Token
      controller [actor] do { exercise other Give { actor, heirs } }
    nonconsuming choice Flicker { actor: Party, audience: [Party] } : ()
      controller [actor] do { copy <- create this with { watchers = audience }; archive copy }
    nonconsuming choice Throw { actor: Party, reason: Text } : () controller [actor] do { throw Refused { reason } }
    nonconsuming choice CatchRead { actor: Party, other: ContractId Token } : ContractId Token controller [actor] do {
      try do { fetch other; exercise other Throw { actor, reason = "no" } } catch { Refused e -> pure () };
      create this }
    nonconsuming choice CatchLast { actor: Party, other: ContractId Token } : Text controller [actor] do {
      try do { fetch other; throw Refused { reason = "late" } } catch { Refused e -> pure e.reason } }
    nonconsuming choice CatchNothing { actor: Party, amount: Int } : ContractId Token controller [actor] do {
      try do { create this with { amount = 100 / amount } } catch { anyException -> create this } }
    nonconsuming choice CatchNested { actor: Party, other: ContractId Token } : ContractId Token controller [actor] do {
      try do { try do { fetch other; throw Refused { reason = "in" } } catch { Refused e -> do { fetch other; throw e } } }
        catch { Refused e -> pure () };
      create this }
    nonconsuming choice CatchWrite { actor: Party } : () controller [actor] do {
      try do { create this; throw Refused { reason = "undo" } } catch { Refused e -> pure () } }
    nonconsuming choice Stamp { actor: Party } : Time controller [actor] do { getTime }
    nonconsuming choice InTime { actor: Party } : () controller [actor] do {
      isEarly <- ledgerTimeLessThan until;
      if isEarly then pure () else FAIL_WITH_STATUS "late" INVALID_GIVEN_CURRENT_SYSTEM_STATE_OTHER "too late" TEXTMAP_EMPTY }
    instance Shared { view = Share { part = 100 / amount } }`;

const labelled = assemble(
  `module Labelled
   record Label { text: Text }
   interface Labelled where
     viewtype Label
     nonconsuming choice Read { actor: Party } : Label controller [actor] do { pure (view this) }`,
  { name: "differential-labelled", lf: "2.3" },
);

/** The second version adds fields, a constructor, a choice and an instance, and its new fields change the clauses. */
function upgrading(isNew: boolean): string {
  const added = (text: string): string => (isNew ? text : "");
  return `
  module Upgrading
  variant Kind = Plain | Sized Int ${added("| Named Text")}
  record Slot { owner: Party, label: Text ${added(", shelf: Optional Int")} }
  template Item { owner: Party, label: Text, kind: Kind, size: Int ${added(", reader: Optional Party, shelf: Optional Int")} } where
    signatory [owner]
    observer ${isNew ? "(case reader of { None -> [] | Some party -> [party] })" : "[]"}
    ${added("ensure size <= 5")}
    key : Slot = Slot { owner, label ${added(", shelf")} }  maintainer [key.owner]
    choice Resize { size: Int ${added(", note: Optional Text")} } : ContractId Item controller [owner] do { create this with { size } }
    nonconsuming choice Compare { other: ContractId Item } : Item controller [owner] do { fetch other }
    nonconsuming choice Find { slot: Slot } : Item controller [owner] do { found <- fetchByKey @Item slot; pure found._2 }
    ${added("choice Drop {} : () controller [owner] do { pure () }")}
    ${added("instance Labelled { view = Label { text = label } }")}
  template Claim { owner: Party, other: Party } where
    signatory [owner]
    observer ${isNew ? "[other]" : "[]"}
    nonconsuming choice Touch {} : () controller [owner] do { pure () }`;
}

/** Canton wants the package of tuples in each DAR that uses one. Any real DAR has it. */
async function tuplesIn({ path, bytes }: DarFile): Promise<Package> {
  const id = stablePackageId("DA.Types", 2);
  const { entries, paths } = await openArchive(path, Buffer.from(bytes));
  return { id, unitId: "daml-prim-DA-Types", bytes: entries.get(paths.get(id)!)!.read() } as Package;
}

/** The DARs of each run, by its name. */
export async function ownModels(anyDar: DarFile): Promise<Record<string, DarFile[]>> {
  const tuples = await tuplesIn(anyDar);
  const assembled = (text: string, options: PackageOptions): DarFile => {
    const main = assemble(text, { lf: "2.3", ...options });
    return { path: `${main.unitId}.dar`, bytes: dar(main, [...main.dependencies, tuples]), isAssembled: true };
  };
  return {
    keys: [assembled(keys, { name: "differential-keys" })],
    rules: [assembled(rules, { name: "differential-rules" })],
    upgrades: [
      assembled(upgrading(true), { name: "differential-upgrading", version: "2.0.0", dependencies: [labelled] }),
      assembled(upgrading(false), { name: "differential-upgrading", version: "1.0.0" }),
    ],
  };
}
