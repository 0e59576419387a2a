/** Keeps an argument from deciding a type parameter. `NoInfer` does the same, but only from TypeScript 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never];
