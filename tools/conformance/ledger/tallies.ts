import { Tally } from "../tally.js";

/** The rows of the table, in its order. */
export class Tallies {
  readonly uploads = new Tally("Daml-LF 2 DARs upload and generate");
  readonly payloads = new Tally("The ledger takes the encoding of each of their templates");
  readonly contracts = new Tally("A contract is created, and reads back equal");
  readonly views = new Tally("Its views decode");
  readonly choices = new Tally("The ledger takes the encoding of each choice, Archive aside");
  readonly results = new Tally("The choice commits, its argument reads back equal, and its result decodes");
  readonly archives = new Tally("A created contract is archived, and is gone");
  readonly controls = new Tally("Commands that were spoilt on purpose fail these checks");
}
