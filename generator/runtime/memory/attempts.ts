// An effect may catch what `run` or `fetch` throws, and the ledger cannot see its `try` block.
// So each call is a block of its own. One that failed stays open until the effect shows whether it goes on.
import type { Draft } from "./draft.js";
import { Rejection } from "./rejection.js";

export class Attempts {
  private failure: { readonly thrown: unknown } | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly isStrict: boolean,
  ) {}

  /** Runs the effect of a choice. */
  effect<Result>(body: () => Result): Result {
    let result: Result;
    try {
      result = body();
    } catch (thrown) {
      if (!this.failure) throw thrown;
      if (!this.isCatchable(this.failure.thrown)) throw this.failure.thrown;
      this.draft.endTry();
      throw thrown;
    }
    this.recover();
    return result;
  }

  /** Runs one call of the effect. */
  call<Result>(body: () => Result): Result {
    this.recover();
    this.draft.beginTry();
    try {
      const result = body();
      this.draft.endTry();
      return result;
    } catch (thrown) {
      this.failure = { thrown };
      throw thrown;
    }
  }

  /** Daml catches only exceptions. A lenient ledger lets a missing contract be caught too, in place of a look-up. */
  private isCatchable(thrown: unknown): boolean {
    const code = thrown instanceof Rejection ? thrown.body.code : undefined;
    return this.isStrict ? code === "DAML_FAILURE" : code !== "DAML_AUTHORIZATION_ERROR";
  }

  private recover(): void {
    if (!this.failure) return;
    try {
      if (!this.isCatchable(this.failure.thrown)) throw this.failure.thrown;
      this.draft.rollbackTry();
      this.failure = undefined;
    } catch (thrown) {
      // The effect may catch this too, so it must fail again at each later step.
      this.failure = { thrown };
      throw thrown;
    }
  }
}
