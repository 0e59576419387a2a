import { runSections } from "../sections.js";
import { api } from "./api.js";
import { applications } from "./applications.js";
import { dars } from "./dars.js";
import { differential } from "./differential/section.js";
import { frontEnd } from "./front-end.js";
import { ledger } from "./ledger/section.js";
import { lfSchema } from "./lf-schema.js";
import { official } from "./official.js";
import { projects } from "./projects.js";
import { recorded } from "./recorded.js";
import { released } from "./released.js";
import { report } from "./report.js";
import { roles } from "./roles.js";
import { routes } from "./routes/section.js";
import { scripts } from "./scripts.js";
import { syntax } from "./syntax.js";
import type { Tally } from "./tally.js";
import { tokenStandard } from "./token-standard.js";
import { upgrades } from "./upgrades.js";
import { walletApi } from "./wallet-api.js";

const tallies = await runSections<Tally>("conformance", {
  syntax,
  projects,
  applications,
  dars,
  roles,
  "lf-schema": lfSchema,
  recorded,
  api,
  "wallet-api": walletApi,
  released,
  upgrades,
  scripts,
  official,
  "front-end": frontEnd,
  ledger,
  differential,
  routes,
  "token-standard": tokenStandard,
});
if (report(tallies)) process.exitCode = 1;
