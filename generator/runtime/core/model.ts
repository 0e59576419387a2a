// The output has its own form of this module, generated from the model.

/** The packages that have a template or an interface. What the inputs do not tell is left out. */
export const modelPackages: readonly { readonly name?: string; readonly version?: string; readonly id?: string }[] = [];
