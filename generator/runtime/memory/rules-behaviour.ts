// The rules of `simulate`, as a source of behaviour for the ledger in memory.
import { type Behaviour, bodyOf } from "./behaviour.js";
import { packageIdInFilter } from "./identifiers.js";
import { RuleBook } from "./rule-book.js";
import type { TemplateRules } from "./rules.js";
import { RulesRunner } from "./rules-runner.js";

export interface RulesBehaviour extends Behaviour {
  readonly book: RuleBook;
}

/** It takes the rules by template id. With `strict`, it checks and spells values as Canton does. */
export function rulesBehaviour(
  templates: Iterable<readonly [string, TemplateRules]>,
  { strict = false }: { readonly strict?: boolean | undefined } = {},
): RulesBehaviour {
  const book = new RuleBook(templates);
  const runner = new RulesRunner(book, strict);
  return {
    book,
    prepare({ commands }) {
      const bodies = commands.map((command) => runner.check(bodyOf(command)));
      return (draft) => bodies.forEach((body) => runner.run(draft, body));
    },
    resolve(id) {
      if (strict && id[0] !== "#") throw packageIdInFilter(id);
      return book.find(id)?.id ?? id;
    },
    instanceOf: (contract, interfaceId) => runner.instanceOf(contract, interfaceId),
  };
}
