// The requests that the sandbox is known to answer otherwise than Canton.
import type { KnownFailure } from "../tally.js";

export const routeDifferences: readonly KnownFailure[] = [
  {
    subject: "commands: a key to prefetch, of a template that has none (POST commands)",
    message: /^\.status: 400 for 500;/,
    because: "both refuse it, but Canton with an internal error",
  },
  {
    subject: "commands: completions (POST commands)",
    message: /^([\w.]+\.deduplicationPeriod: undefined for [^;]*;\s?)+$/,
    because: "the sandbox's completions leave out the optional deduplicationPeriod",
  },
  {
    subject: "reads: a bad page token (POST state)",
    message: /^\.body\.code: "INVALID_ACS_PAGE_TOKEN" for "INVALID_FIELD";$/,
    because: "the sandbox has one code for a token that is malformed and for one that is stale",
  },
  {
    subject: "signing: allocate with another key (POST parties)",
    message: /^\.body\.code: "INVALID_ARGUMENT" for "Transaction signature verification failed";/,
    because: "both refuse it, but Canton gives a sentence as its code",
  },
];
