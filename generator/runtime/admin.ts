// Sets a ledger up: its users, parties and packages.
import type { Abortable, AdminOptions } from "./admin/calls.js";
import { checkModel, type ModelCheck, type ModelCheckOptions } from "./admin/model-check.js";
import { listSynchronizers, participantId, type Synchronizer, type SynchronizerQuery, version } from "./admin/node.js";
import { type LedgerPackage, listPackages, uploadDar, type UploadOptions } from "./admin/packages.js";
import {
  allocateExternalParty,
  allocateParty,
  type ExternalPartyOptions,
  getParty,
  listParties,
  type PartyDetails,
  type PartyOptions,
  type PartyQuery,
} from "./admin/parties.js";
import {
  createUser,
  currentUser,
  deleteUser,
  getRights,
  getUser,
  grantRights,
  listUsers,
  type NewUser,
  revokeRights,
  type Rights,
  type SomeRights,
  updateUser,
  type User,
  type UserChanges,
} from "./admin/users.js";
import { withUrl } from "./client/connection.js";
import type { Transport } from "./client/transport.js";

export type { AdminOptions } from "./admin/calls.js";
export type { ModelCheck, ModelCheckOptions, PackageCheck, PackageStatus } from "./admin/model-check.js";
export type { Synchronizer } from "./admin/node.js";
export type { LedgerPackage, UploadOptions } from "./admin/packages.js";
export type { ExternalPartyOptions, Onboarding, PartyDetails, PartyOptions } from "./admin/parties.js";
export type { NewUser, Rights, SomeRights, User, UserChanges } from "./admin/users.js";

/** Each call throws a `LedgerError`. A call that changes something is sent once, and is never repeated. */
export interface Admin {
  /**
   * The node's release of Canton, such as "3.5.10".
   * @example console.log(await admin.version());
   */
  version(options?: Abortable): Promise<string>;
  /**
   * The node's own id.
   * @example const id = await admin.participantId();
   */
  participantId(options?: Abortable): Promise<string>;
  /**
   * The synchronizers that the node is connected to.
   * @example const [{ synchronizerId }] = await admin.listSynchronizers();
   */
  listSynchronizers(options?: SynchronizerQuery): Promise<Synchronizer[]>;

  /**
   * The user that the token or `userId` names, with their parties and other rights.
   * @example const { actAs, readAs } = await admin.currentUser();
   */
  currentUser(options?: Abortable): Promise<User & Rights>;
  /**
   * All users, however many.
   * @example const ids = (await admin.listUsers()).map(({ id }) => id);
   */
  listUsers(options?: Abortable): Promise<User[]>;
  /**
   * Gives `undefined` if there is no such user.
   * @example if (!(await admin.getUser("alice"))) await admin.createUser({ id: "alice" });
   */
  getUser(userId: string, options?: Abortable): Promise<User | undefined>;
  /**
   * Makes a user, with its first rights.
   * @example await admin.createUser({ id: "alice", primaryParty: alice, actAs: [alice] });
   */
  createUser(user: NewUser, options?: Abortable): Promise<User>;
  /**
   * Changes what is given, and leaves the rest.
   * @example await admin.updateUser("alice", { isDeactivated: true });
   */
  updateUser(userId: string, changes: UserChanges, options?: Abortable): Promise<User>;
  /**
   * Removes a user and its rights. Its parties stay.
   * @example await admin.deleteUser("alice");
   */
  deleteUser(userId: string, options?: Abortable): Promise<void>;
  /**
   * All that a user may do.
   * @example const { actAs } = await admin.getRights("alice");
   */
  getRights(userId: string, options?: Abortable): Promise<Rights>;
  /**
   * Adds rights. One that the user has already is no error.
   * @example await admin.grantRights("auditor", { readAs: [alice, bob] });
   */
  grantRights(userId: string, rights: SomeRights, options?: Abortable): Promise<void>;
  /**
   * Takes rights away. One that the user lacks is no error.
   * @example await admin.revokeRights("auditor", { readAs: [bob], participantAdmin: true });
   */
  revokeRights(userId: string, rights: SomeRights, options?: Abortable): Promise<void>;

  /**
   * All parties that the node knows, which on a shared network includes those of other nodes.
   * @example const ours = (await admin.listParties()).filter(({ isLocal }) => isLocal);
   */
  listParties(options?: PartyQuery): Promise<PartyDetails[]>;
  /**
   * A party by its id, or by the name that `allocateParty` was given on this node. Else `undefined`.
   * @example const alice = (await admin.getParty("alice"))?.party ?? (await admin.allocateParty("alice"));
   */
  getParty(idOrName: string, options?: Abortable): Promise<PartyDetails | undefined>;
  /**
   * Makes a party that the node signs for, and gives its id.
   * @example const alice = await admin.allocateParty("alice");
   */
  allocateParty(name: string, options?: PartyOptions): Promise<string>;
  /**
   * Makes a party whose key stays outside the node, and gives its id. It submits with `createSigningLedger`.
   * @example const carol = await admin.allocateExternalParty("carol", { publicKey, sign: ({ hash }) => sign(null, hash, privateKey) });
   */
  allocateExternalParty(name: string, options: ExternalPartyOptions): Promise<string>;

  /**
   * All packages that the node has, and where each is vetted.
   * @example for (const { name, version } of await admin.listPackages()) console.log(name, version);
   */
  listPackages(options?: Abortable): Promise<LedgerPackage[]>;
  /**
   * Uploads a DAR and vets its packages. To upload the same one again is no error.
   * @example await admin.uploadDar(await readFile("model.dar"));
   */
  uploadDar(dar: Uint8Array | ArrayBuffer | Blob, options?: UploadOptions): Promise<void>;
  /**
   * Whether the ledger has the packages that this code was generated from, and newer ones. Any user may ask.
   * @example for (const message of (await admin.checkModel()).messages) console.warn(message);
   */
  checkModel(options?: ModelCheckOptions): Promise<ModelCheck>;
}

type OverTransport = Omit<AdminOptions, "url"> & { readonly transport: Transport };

/**
 * A client that sets up the ledger that a transport leads to.
 * @example const admin = createAdmin({ transport: sandbox.transport });
 */
export function createAdmin(options: OverTransport): Admin;
/**
 * A client that sets one node up. It takes the options of `createLedger`, and connects only when it is asked.
 * @example const admin = createAdmin({ url: "http://localhost:7575", token });
 */
export function createAdmin(options: AdminOptions): Admin;
export function createAdmin(given: AdminOptions | OverTransport): Admin {
  const options = withUrl(given);
  const onNode =
    <Rest extends unknown[], Result>(call: (node: AdminOptions, ...rest: Rest) => Result) =>
    (...rest: Rest): Result =>
      call(options, ...rest);
  return {
    version: onNode(version),
    participantId: onNode(participantId),
    listSynchronizers: onNode(listSynchronizers),
    currentUser: onNode(currentUser),
    listUsers: onNode(listUsers),
    getUser: onNode(getUser),
    createUser: onNode(createUser),
    updateUser: onNode(updateUser),
    deleteUser: onNode(deleteUser),
    getRights: onNode(getRights),
    grantRights: onNode(grantRights),
    revokeRights: onNode(revokeRights),
    listParties: onNode(listParties),
    getParty: onNode(getParty),
    allocateParty: onNode(allocateParty),
    allocateExternalParty: onNode(allocateExternalParty),
    listPackages: onNode(listPackages),
    uploadDar: onNode(uploadDar),
    checkModel: onNode(checkModel),
  };
}
