import { join } from "node:path";
import { FormApi } from "@tanstack/form-core";
import Ajv from "ajv/dist/2020.js";
import { Random } from "../../dist/runtime/core/random.js";
import { samples } from "../../dist/runtime/testing.js";
import { contentsOf, link, read, repository } from "../support/files.js";
import { compile } from "../support/generated.js";
import { mutateJson } from "../support/mutations.js";
import { typeErrors } from "../support/processes.js";

const source = `
import DA.Map (Map)
import DA.Set (Set)
import DA.TextMap (TextMap)
data Colour = Red | Green
data Box a = Box with item : Optional a; plain : a
data Tree a = Leaf | Node with left : Tree a; item : a
data Growing a = Stop a | Grow (Growing [a])
data Scalars = Scalars with u : (); b : Bool; i : Int; d : Decimal; n0 : Numeric 0; n37 : Numeric 37; t : Text; p : Party; day : Date; time : Time; id : ContractId Form
data Shapes = Shapes with
  colours : [Colour]
  twice : Optional (Optional Int)
  box : Box (Optional Int)
  tree : Tree (Either Text Date)
  names : TextMap (Optional Bool)
  map : Map Party (Set Party)
data Far = Far (Growing Bool)
template Form with
    owner : Party
    lines : [Line]
  where signatory owner
data Line = Line with
  price : Numeric 2 -- ^ In "euros".`;

let generated;
beforeAll(async () => (generated = await compile(source, "", { jsonSchema: true })));

const validatorOf = (name) =>
  new Ajv({ strict: true }).compile(JSON.parse(read(generated.out, `demo-1.0.0/schemas/Main/${name}.json`)));

test.each(["Scalars", "Shapes", "Form", "Colour", "Far"])(
  "Ajv and the decoder agree on values of %s, sound or mutated",
  (name) => {
    const [codec, accepts, random] = [generated.Main[name], validatorOf(name), new Random(1)];
    const verdicts = new Set();
    for (const json of samples(codec, 150).map((value) => codec.encode(value))) {
      expect(accepts(json)).toBe(true);
      for (const mutant of Array.from({ length: 20 }, () => mutateJson(json, random))) {
        const { ok, error } = codec.safeDecode(mutant);
        // JSON Schema cannot say that the keys of a Map differ.
        if (error?.issues.every(({ message }) => message === "duplicate key")) continue;
        expect([mutant, accepts(mutant)]).toEqual([mutant, ok]);
        verdicts.add(ok);
      }
    }
    expect(verdicts).toContain(false);
  },
);

test("a schema has the Int range to the digit, and the doc comments", () => {
  const accepts = validatorOf("Scalars");
  const json = generated.Main.Scalars.encode(samples(generated.Main.Scalars, 1)[0]);
  const near = [-2n, -1n, 0n, 1n].flatMap((step) => [2n ** 63n + step, -(2n ** 63n) + step]);
  expect(near.map((i) => accepts({ ...json, i: String(i) }))).toEqual(near.map((i) => BigInt.asIntN(64, i) === i));
  expect(validatorOf("Line").schema.properties.price.description).toBe('In "euros".');
});

describe("the schemas of a large model", () => {
  async function schemasOf(lines) {
    const { out } = await compile(lines.join("\n"), "", { jsonSchema: true });
    return contentsOf(join(out, "demo-1.0.0/schemas/Main"));
  }
  const sizeOf = (schemas) => Object.values(schemas).join("").length;

  /** The verdicts of one schema, in a validator that has them all. */
  function verdicts(schemas, type, values) {
    const ajv = new Ajv({ strict: true });
    const addressOf = (name) => `file:///demo-1.0.0/schemas/Main/${name}`;
    for (const [name, text] of Object.entries(schemas)) ajv.addSchema(JSON.parse(text), addressOf(name));
    return values.map((value) => ajv.validate(addressOf(`${type}.json`), value));
  }

  test.each([
    ["types", ""],
    ["generic types", " a"],
  ])("grow in step with a chain of %s, and still check a value", async (_, parameter) => {
    const link = (at) => `data Link${at + 1}${parameter} = Link${at + 1} with next : [Link${at}${parameter}]`;
    const chain = (length) =>
      schemasOf([`data Link0${parameter} = Link0 with mass : Int`, ...Array.from({ length }, (_, at) => link(at))]);
    const [short, long] = [await chain(80), await chain(320)];
    expect(sizeOf(long)).toBeLessThan(4 * sizeOf(short));
    const nested = (mass) => Array.from({ length: 80 }).reduce((inner) => ({ next: [inner] }), { mass });
    expect(verdicts(short, "Link80", ["7", "seven"].map(nested))).toEqual([true, false]);
  });

  test("share their definitions where every type reaches every other", async () => {
    const spokes = Array.from({ length: 230 }, (_, at) => `Spoke${at}`);
    const schemas = await schemasOf([
      `data Hub = Hub with ${spokes.map((spoke) => `to${spoke} : Optional ${spoke}`).join("; ")}`,
      ...spokes.map((spoke) => `data ${spoke} = ${spoke} with hub : Hub; isOn : Bool`),
    ]);
    expect(sizeOf(schemas)).toBeLessThan(1000 * spokes.length);
    const wheel = (isOn) => ({ hub: { toSpoke9: { hub: {}, isOn } }, isOn: true });
    expect(verdicts(schemas, "Spoke0", [true, "yes"].map(wheel))).toEqual([true, false]);
  });
});

test("TanStack Form takes a codec as its validator", async () => {
  const submitted = [];
  const defaultValues = { owner: "", lines: [{ price: "1.50" }, { price: "1.505" }] };
  const form = new FormApi({
    defaultValues,
    validators: { onSubmit: generated.Main.Form },
    onSubmit: ({ value }) => submitted.push(value),
  });
  await form.handleSubmit();
  expect([Object.keys(form.state.errorMap.onSubmit), submitted]).toEqual([["owner", "lines[1].price"], []]);

  const sound = { owner: "alice", lines: [{ price: "2" }] };
  form.reset(sound);
  await form.handleSubmit();
  expect(submitted).toEqual([sound]);
});

test("a codec has the type of a Standard Schema", async () => {
  const folder = generated.install();
  link(join(repository, "node_modules/@standard-schema"), join(folder, "node_modules/@standard-schema"));
  const snippet = `
    import type { StandardSchemaV1 } from "@standard-schema/spec";
    import { Form, Shapes } from "@daml.js/model/demo/Main";
    const schemas: StandardSchemaV1[] = [Form, Shapes, Form.Archive.argument];
    same<StandardSchemaV1.InferOutput<typeof Form>, Form>(true);
    type Input = StandardSchemaV1.InferInput<typeof Shapes>;
    same<Input["map"], [string, { map: [string, Record<string, never>][] }][]>(true);
    same<Input["twice"], [] | [[] | [string]]>(true);
    same<Input["colours"], ("Red" | "Green")[]>(true);`;
  expect(await typeErrors(folder, snippet)).toBe("");
});
