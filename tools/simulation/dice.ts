import { Random } from "../../dist/runtime/core/random.js";

export class Dice extends Random {
  percent(chance: number): boolean {
    return this.below(100) < chance;
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }
}
