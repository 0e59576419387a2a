// Which templates and choices the scripts reached. All versions of a package count as one.
import type { Interface, Template } from "../../engine/packages/definitions.js";
import type { Package } from "../../engine/packages/package.js";
import type { ScriptRun } from "../run.js";
import { isScriptLibrary, sourceName } from "../scripts.js";
import { typeText } from "./show.js";
import type { CoverageView, Definition, Reach } from "./views.js";

export class Coverage {
  private readonly reached = new Set<string>();
  private readonly templates = new Map<string, Definition>();
  private readonly choices = new Map<string, Definition>();

  add({ steps }: ScriptRun): void {
    for (const step of steps) {
      for (const node of step.kind === "commit" ? step.transaction.nodes : []) {
        if (node.kind === "create") this.reached.add(node.contract.template.id);
        if (node.kind !== "exercise") continue;
        this.reached.add(`${(node.call.viaInterface ?? node.contract.template).id} ${node.call.choice}`);
      }
    }
  }

  /** Tests are usually apart from their model, so every package counts but the SDK's own. `Archive` does not count. */
  include(packages: Iterable<Package>): void {
    const { templates, choices } = this;
    for (const pkg of packages) {
      if (pkg.standard || isScriptLibrary(pkg)) continue;
      const owners: (Template | Interface)[] = [...pkg.templates(), ...pkg.interfaces()];
      for (const owner of owners) {
        const definition = { package: pkg.name ?? pkg.id, name: typeText(owner) };
        if (owner.kind === "template") templates.set(owner.id, definition);
        for (const choice of owner.choices.keys())
          if (choice !== "Archive") choices.set(`${owner.id} ${choice}`, { ...definition, choice: sourceName(choice) });
      }
    }
  }

  view(): CoverageView {
    return { templates: this.reachOf(this.templates), choices: this.reachOf(this.choices) };
  }

  private reachOf(definitions: ReadonlyMap<string, Definition>): Reach {
    const order = ({ package: pkg, name, choice }: Definition): string => `${pkg} ${name} ${choice}`;
    const missed = [...definitions].flatMap(([key, definition]) => (this.reached.has(key) ? [] : [definition]));
    return { defined: definitions.size, missed: missed.sort((left, right) => (order(left) < order(right) ? -1 : 1)) };
  }
}
