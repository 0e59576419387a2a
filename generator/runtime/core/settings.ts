/** Set by `--plain`. */
export const isPlain = false;
