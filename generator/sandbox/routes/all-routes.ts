// Every route that the sandbox serves.
import { routesOf } from "../../runtime/memory/node.js";
import type { Participant } from "../../runtime/memory/participant.js";
import { type Accounts, rightsPerUser } from "../accounts/accounts.js";
import type { Packages } from "../packages.js";
import { asking, commandRoutes } from "./command-routes.js";
import { externalPartyRoutes } from "./external-party-routes.js";
import { feedRoutes } from "./feed-routes.js";
import { lookUpRoutes } from "./look-up-routes.js";
import { packageRoutes } from "./package-routes.js";
import { largestPage, partyRoutes } from "./party-routes.js";
import type { Routes } from "./route.js";
import { signingRoutes } from "./signing-routes.js";
import { userRoutes } from "./user-routes.js";

export interface PageSizes {
  readonly users: number;
  readonly parties: number;
  readonly vetting: number;
}

const cantonsPageSizes: PageSizes = { users: 1000, parties: largestPage, vetting: 100 };

/** Clients choose their dialect by the version, so it is that of the Canton which the sandbox was compared with. */
const versionOf = (pages: PageSizes): object => ({
  version: "3.5.10-sandbox",
  features: {
    experimental: { staticTime: { supported: false }, commandInspectionService: { supported: false } },
    userManagement: { supported: true, maxRightsPerUser: rightsPerUser, maxUsersPageSize: pages.users },
    partyManagement: { maxPartiesPageSize: pages.parties },
    offsetCheckpoint: { maxOffsetCheckpointEmissionDelay: { seconds: 75, nanos: 0, unknownFields: { fields: {} } } },
    packageFeature: { maxVettedPackagesPageSize: pages.vetting },
  },
});

export function allRoutes(
  participant: Participant,
  accounts: Accounts,
  packages: Packages,
  pages = cantonsPageSizes,
): Routes {
  const { state } = participant;
  const ask = asking(routesOf(participant));
  return {
    "GET version": () => versionOf(pages),
    ...commandRoutes(participant, ask),
    ...feedRoutes(participant, ask),
    ...lookUpRoutes(ask),
    ...userRoutes(accounts, pages.users),
    ...partyRoutes(accounts, state.synchronizers, pages.parties),
    ...externalPartyRoutes(accounts, state.synchronizers),
    ...packageRoutes(state, packages, pages.vetting),
    ...signingRoutes(participant, accounts),
  };
}
