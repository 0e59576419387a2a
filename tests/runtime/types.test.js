// What must compile, and what must not, when generated types meet other libraries, other outputs and other versions.
import { join } from "node:path";
import { damlYaml, link, project, repository, writeFiles } from "../support/files.js";
import { generateFrom, generateIn } from "../support/generated.js";
import { tsc } from "../support/processes.js";

const shop = (more) => `
import DA.Map (Map)
import DA.Set (Set)
data Size = Small | Large
data Tree a = Leaf a | Fork with children : [Tree a]; named : Map Text (Tree a)
data Label = Label with text : Text
interface Labelled where
  viewtype Label
template Shelf with owner : Party; stock : Map Size Decimal; guests : Set Party; next : Optional (ContractId Shelf) where
    signatory owner
    choice Split : (ContractId Shelf, Map Text Int) controller owner do undefined
template Jar with owner : Party; size : Size${more} where
    signatory owner
    interface instance Labelled for Jar where view = undefined
template Tin with owner : Party; size : Size where
    signatory owner
data Deep = Deep with twice : Optional (Optional Int); thrice : Optional (Optional (Optional (ContractId Jar))); tree : Tree Int`;

const snippets = {};
let errors;

beforeAll(async () => {
  const input = ["v1", "v2"];
  const files = {
    ...project("v1", damlYaml("shop", "1.0.0"), { Shop: shop("") }),
    ...project("v2", damlYaml("shop", "2.0.0"), { Shop: shop("; lid : Optional Bool") }),
  };
  const folder = (await generateFrom(files, { input })).install();
  for (const name of ["second", "plain"]) {
    const { out } = await generateIn(folder, {
      input,
      output: name,
      name: `@daml.js/${name}`,
      plain: name === "plain",
    });
    link(out, join(folder, "node_modules/@daml.js", name));
  }
  for (const scope of ["@reduxjs", "@tanstack"])
    link(join(repository, "node_modules", scope), join(folder, "node_modules", scope));
  writeFiles(folder, snippets);
  const outputs = await Promise.all([
    tsc(folder, ["checks"], { options: { skipLibCheck: true, declaration: true } }),
    tsc(folder, ["checks"], { version: 7, options: { skipLibCheck: true, exactOptionalPropertyTypes: true } }),
  ]);
  errors = outputs
    .join("")
    .split(/^(?=\S)/m)
    .filter(Boolean);
});

const header = `
import type { Codec, Contract, Json, Wire } from "@daml.js/model/runtime";
import { ContractId } from "@daml.js/model/runtime";
import { Deep, Jar, Labelled, Shelf, Tin } from "@daml.js/model/shop-1.0.0/Shop";
declare const shelf: Shelf, jar: Jar, jarId: ContractId<Jar>, tinId: ContractId<Tin>;
declare function same<A, B>(proof: (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false): void;`;

/** All snippets are compiled at once. An error outside them fails every test. */
function compiles(title, snippet) {
  const file = `checks/${Object.keys(snippets).length}.ts`;
  snippets[file] = header + snippet;
  test(title, () =>
    expect(errors.filter((error) => error.startsWith(file) || !error.startsWith("checks/"))).toEqual([]),
  );
}

compiles(
  "encode gives Wire<T>, which is Json too",
  `
    const wire = Shelf.encode(shelf);
    same<typeof wire, Wire<Shelf>>(true);
    same<typeof wire.stock, ["Small" | "Large", string][]>(true);
    same<typeof wire.next, string | null>(true);
    same<Wire<Deep>["twice"], [] | [[] | [string]]>(true);
    same<Wire<Deep>["thrice"], [] | [[] | [[] | [string]]]>(true);
    declare const deep: Deep;
    const { tree } = Deep.encode(deep, { dialect: "v2" });
    if (tree.tag === "Fork") tree.value.named[0][1].tag;
    const json: Json[] = [wire, Deep.encode(deep)];
    const encodeAny = <T>(codec: Codec<T>, value: T): Json => codec.encode(value);
    const loose: [Codec<unknown>, Codec<any>] = [Shelf, Shelf];
    same<[Wire<unknown>, Wire<any>], [Json, Json]>(true);
    const old = Deep.encode(deep, { dialect: "v1" });
    same<typeof old, Json>(true);`,
);

compiles(
  "an id fits every version and every output of its template, and no other template",
  `
    import * as V2 from "@daml.js/model/shop-2.0.0/Shop";
    import { convertContractId } from "@daml.js/model/runtime/upgrade";
    import * as Second from "@daml.js/second/shop-1.0.0/Shop";
    import * as second from "@daml.js/second/runtime";
    import type { Ledger } from "@daml.js/second/runtime/ledger";
    V2.Jar.Archive.exercise(jarId, {});
    Jar.Archive.exercise(ContractId(V2.Jar).decode("00"), {});
    Second.Jar.Archive.exercise(jarId, {});
    const crossed: second.ContractId<Jar>[] = [jarId, second.ContractId(Jar).decode("00")];
    const labelled: ContractId<Labelled> = Second.Jar.toInterface(Second.Labelled, jarId);
    const converted = [convertContractId(Labelled, V2.Labelled, labelled), convertContractId(Jar, V2.Jar, jarId)] as const;
    same<typeof converted, readonly [ContractId<V2.Labelled>, ContractId<V2.Jar>]>(true);
    declare const ledger: Ledger;
    const created = await ledger.submit(Jar.create(jar));
    same<typeof created, ContractId<Jar>>(true);
    // @ts-expect-error
    Jar.Archive.exercise(tinId, {});
    // @ts-expect-error
    V2.Jar.Archive.exercise(tinId, {});
    // @ts-expect-error
    Second.Tin.Archive.exercise(jarId, {});
    // @ts-expect-error
    Labelled.Archive.exercise(jarId, {});
    // @ts-expect-error
    Jar.Archive.exercise("00", {});
    // @ts-expect-error
    Jar.Archive.exercise(ContractId().decode("00"), {});
    // @ts-expect-error
    const either: ContractId<Jar> = jarId as ContractId<Jar | Tin>;
    // @ts-expect-error The newer payload would lose its lid.
    Jar.create(V2.Jar.decode({}));`,
);

compiles(
  "ids serve generic code",
  `
    type JarId = ContractId<Jar>;
    type Target<Id> = Id extends ContractId<infer T> ? T : never;
    same<Target<JarId>, Jar>(true);
    declare function fetchOf<T>(id: ContractId<T>): T;
    const fetched = [fetchOf(jarId), fetchOf(jarId as JarId)] as const;
    same<typeof fetched, readonly [Jar, Jar]>(true);
    const wider: [ContractId<unknown>, ContractId<object>, ContractId<Jar | Tin>, ContractId<any>] = [jarId, jarId, jarId, jarId];
    const narrower: JarId = wider[3];
    const ownerOf = (contract: Contract<{ owner: string }>): string => contract.payload.owner;
    ownerOf({} as Contract<Jar>);
    const viaOwner = <T extends { owner: string }>(contract: Contract<T>): string => ownerOf(contract);
    const viaJar = <T extends Jar>(id: ContractId<T>): JarId => id;
    const viaAny = <T>(id: ContractId<T>): [ContractId<unknown>, string] => [id, id];
    const viaOther = <U, T extends U>(id: ContractId<T>): ContractId<U> => id;
    const cast = [jarId as string as ContractId<Tin>, "00" as JarId];`,
);

compiles(
  "a contract goes into a Redux slice and comes out again",
  `
    import * as Plain from "@daml.js/plain/shop/Shop";
    import { createSlice, type PayloadAction } from "@reduxjs/toolkit";
    type Held = Contract<Jar> | Contract<Shelf> | Contract<Plain.Shelf>;
    createSlice({
      name: "held",
      initialState: { all: [] as Held[], shelves: [] as Shelf[], jar: undefined as Contract<Jar> | undefined },
      reducers: {
        add(state, action: PayloadAction<Held>) {
          state.jar = {} as Contract<Jar>;
          state.all.push(action.payload);
          state.shelves.push(shelf);
          if (state.jar) Jar.Archive.exercise(state.jar.contractId, {});
          const back: [Contract<Jar> | undefined, Shelf] = [state.jar, state.shelves[0]];
        },
      },
    });
    declare const parties: readonly string[], contract: Contract<Jar>;
    const made: Contract<Jar> = { ...contract, signatories: parties, observers: ["a"] };
    const read: (readonly string[])[] = [made.signatories, [...made.observers], made.observers.filter((party) => party.length > 0)];
    const first: string | undefined = made.signatories.find((party) => made.observers.includes(party));
    made.signatories.reduce((total, party) => total + party.length, 0);`,
);

compiles(
  "options take undefined under exactOptionalPropertyTypes",
  `
    import { dayFromDate, timeToDate } from "@daml.js/model/runtime/convert";
    Jar.create(Jar.decode({}, { dialect: undefined }), { dialect: undefined });
    dayFromDate(timeToDate("", { truncate: undefined }), { truncate: undefined });`,
);

compiles(
  "a Map is iterable, and a plain one is an array that the helpers take",
  `
    import { Shelf as PlainShelf, type Size } from "@daml.js/plain/shop/Shop";
    import * as plain from "@daml.js/plain/runtime";
    import * as maps from "@daml.js/plain/runtime/map";
    import { lens } from "@daml.js/plain/runtime/records";
    import * as sets from "@daml.js/plain/runtime/set";
    const listed = [[...shelf.stock], shelf.stock.size] as const;
    same<typeof listed, readonly [readonly ["Small" | "Large", string][], number]>(true);
    declare const flat: PlainShelf;
    same<typeof flat.stock, [Size, string][]>(true);
    same<plain.Wire<PlainShelf>["stock"], [Size, string][]>(true);
    const json: Json = flat.stock;
    PlainShelf.create({ owner: "a", stock: [["Small", "1.0"]], guests: sets.empty(plain.Party), next: null });
    const found = [maps.lookup("Small", maps.insert("Large", "1", flat.stock)), sets.toList(flat.guests)] as const;
    same<typeof found, readonly [string | null, string[]]>(true);
    lens<PlainShelf>().field("stock").at("Small").set(flat, "2");
    // @ts-expect-error
    lens<PlainShelf>().field("stock").at("Medium");
    // @ts-expect-error
    maps.insert("Medium", "1", flat.stock);
    // @ts-expect-error
    flat.stock.get("Small");`,
);

compiles(
  "a library can export what it infers from values",
  `
    declare const contract: Contract<Shelf>, deep: Deep;
    export const inferred = [{ ...contract }, shelf.stock, Shelf.encode(shelf), Deep.encode(deep)] as const;
    export const encodeAny = <T>(codec: Codec<T>, value: T) => codec.encode(value);`,
);
