// The sizes above which an input is refused, with the code LIMIT.

const mebibyte = 1024 * 1024;

export const sizeLimits = {
  /** A .daml or YAML file. */
  textBytes: 16 * mebibyte,
  /** A DAR or a DALF, both on disk and expanded. */
  archiveBytes: 512 * mebibyte,
} as const;

export const inMebibytes = (bytes: number): string => `${bytes / mebibyte} MiB`;
