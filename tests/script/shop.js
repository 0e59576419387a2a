// A model whose scripts show every kind of node, and every way to see a contract.
import { marketModel, scriptDar } from "../support/scripts.js";

export const shop = `${marketModel}
template Stall { owner: Party, inspector: Party } where
  signatory [owner]
  observer [inspector]
  key : Party = owner maintainer [key]
  nonconsuming choice Inspect { goods: ContractId Goods } : Text controller [owner, inspector] do {
    seen <- fetch goods;
    queryByKey @Stall 1 owner;
    try do { fetch goods; throw (SoldOut { item = seen.item }) } catch { SoldOut e -> pure e.item } }

val euros : Numeric 10 -> Price = \\amount -> Price { amount, currency = "EUR" }

val trade : Script (ContractId Goods) = do script {
  bank <- allocatePartyByHint "Bank"; alice <- allocatePartyByHint "Alice"; bob <- allocatePartyByHint "Bob";
  payment <- submit bank (createCmd (toAny Cash { bank, owner = bob, price = euros 120.0 }));
  offer <- submit alice (createCmd (toAny Offer { seller = alice, buyer = bob, item = "Bicycle", price = euros 120.0 }));
  submit bob (exerciseCmd (typeRep @Offer) (offer : ContractId Offer) (toAny Accept { payment })) }

val inspect : Script Text = do script {
  bob <- allocatePartyByHint "Bob"; eve <- allocatePartyByHint "Eve";
  goods <- submit bob (createCmd (toAny Goods { owner = bob, item = "Lamp", count = 2 }));
  stall <- submit bob (createCmd (toAny Stall { owner = bob, inspector = eve }));
  setTime (Time "2024-05-01T09:30:00Z");
  submitMustFail eve (createCmd (toAny Goods { owner = bob, item = "Fake", count = 1 }) : Commands (ContractId Goods));
  submitWith [bob, eve] [] [] (exerciseCmd (typeRep @Stall) (stall : ContractId Stall) (toAny Inspect { goods })) }

val underpay : Script (ContractId Goods) = do script {
  bank <- allocatePartyByHint "Bank"; alice <- allocatePartyByHint "Alice"; bob <- allocatePartyByHint "Bob";
  payment <- submit bank (createCmd (toAny Cash { bank, owner = bob, price = euros 100.0 }));
  offer <- submit alice (createCmd (toAny Offer { seller = alice, buyer = bob, item = "Bicycle", price = euros 120.0 }));
  TRACE "Bob tries his luck" (done ());
  submit bob (exerciseCmd (typeRep @Offer) (offer : ContractId Offer) (toAny Accept { payment })) }
`;

export const markupText = '</td><script>document.title = "run"</script><img src=x> ]]> &amp;';

/** Text that would be markup on a page, and would clear a terminal or forge a line of the results. */
const awkward = JSON.stringify(`${markupText} \x1b[2J\u202e\nok   Market:forged`);

export const awkwardShop = `${marketModel}
val awkward : Script () = do script {
  bob <- allocatePartyByHint "Bob";
  goods <- submit bob (createCmd (toAny Goods { owner = bob, item = ${awkward}, count = 1 }) : Commands (ContractId Goods));
  TRACE ${awkward} (check ${awkward} False) }
`;

/** `LINE:COLUMN` of the first occurrence of `code` after `after`. */
export function positionIn(text, code, after = "") {
  const lines = text.slice(0, text.indexOf(code, text.indexOf(after))).split("\n");
  return `${lines.length}:${lines.at(-1).length + 1}`;
}

/** The files of a built project in `folder`. */
export const builtProject = (folder, text, { name = "market", yaml = "", ...options } = {}) => ({
  [`${folder}/daml.yaml`]: `sdk-version: 3.4.11\nname: ${name}\nversion: 1.0.0\nsource: daml\ndependencies: [daml-script]\n${yaml}`,
  [`${folder}/daml/${/module (\S+)/.exec(text)[1]}.daml`]: text,
  [`${folder}/.daml/dist/${name}-1.0.0.dar`]: scriptDar(text, { name, ...options }),
});
