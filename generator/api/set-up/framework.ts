// What an application's dependencies say of the output that it needs.
import type { Manifest } from "./manifest.js";

export interface Framework {
  readonly isNext: boolean;
  readonly isVite: boolean;
  /** Its own build writes to `out`, and empties that folder. */
  readonly ownsOut: boolean;
  /** Some of its code is loaded by `require`. */
  readonly needsCommonJs: boolean;
}

const bundlers = ["vite", "next", "nuxt", "astro", "webpack", "parcel", "react-scripts", "@angular/core", "expo"];

export function frameworkOf({ dependencies, fields }: Manifest): Framework {
  const uses = (...names: string[]): boolean => names.some((name) => name in dependencies);
  const runsInNode = !uses(...bundlers) && Object.keys(dependencies).some((name) => name !== "daml-ts-codegen");
  return {
    isNext: uses("next"),
    isVite: uses("vite"),
    ownsOut: uses("next", "electron-vite", "@electron-forge/cli"),
    needsCommonJs: fields.type !== "module" && (runsInNode || uses("jest", "ts-jest", "react-scripts")),
  };
}
