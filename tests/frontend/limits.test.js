// Input past each limit is refused under a small heap, and long input does not overflow the stack.
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { dalf, dar } from "../support/archives.js";
import { damlYaml, project, scratch } from "../support/files.js";
import { bin, node } from "../support/processes.js";

const reportPeak = 'process.on("exit", () => console.log(process.resourceUsage().maxRSS));';

async function underCap(folder, input, heapMebibytes = 128) {
  const { code, stdout, stderr } = await node(
    [`--max-old-space-size=${heapMebibytes}`, "--import", `data:text/javascript,${reportPeak}`, bin, input],
    folder,
  );
  return { code, stderr, peakMebibytes: Number(stdout.trim().split("\n").at(-1)) / 1024 };
}

async function expectRefusal(folder, input, cause) {
  const { code, stderr, peakMebibytes } = await underCap(folder, input);
  expect([code, stderr.split("\n")[0]]).toEqual([1, expect.stringContaining(cause)]);
  expect(peakMebibytes).toBeLessThan(300);
}

const source = (modules) => scratch(project(".", damlYaml("demo"), modules));
const range = (count) => Array.from({ length: count }, (_, index) => index);
const nested = (depth) => `${"[".repeat(depth)}Int${"]".repeat(depth)}`;
const tooDeep = "LIMIT: a type is nested deeper than 200";

/** Sets the expanded size that a zip's directory states for its last entry. */
function stating(size, bytes) {
  bytes.writeUInt32LE(size, bytes.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
  return scratch({ "big.dar": bytes });
}

const withField = (type, internedTypes, lf) =>
  scratch({
    "deep.dar": dar(
      dalf({ name: "deep", lf, internedTypes, modules: { Main: { types: { T: { record: { a: type } } } } } }),
    ),
  });

test.each([
  ["Main.daml", 17, "."],
  ["big.dar", 513, "big.dar"],
])("%s of %i MiB is not read", async (name, mebibytes, input) => {
  const folder = scratch({ "daml.yaml": damlYaml("demo"), [name]: "" });
  truncateSync(join(folder, name), mebibytes * 2 ** 20);
  await expectRefusal(folder, input, "LIMIT: this file is larger than");
});

test("a DAR that would expand past 512 MiB is refused, and one that understates its size too", async () => {
  const main = dalf({ name: "big" });
  await expectRefusal(
    stating(600 * 2 ** 20, dar(main, [], { padding: "" })),
    "big.dar",
    "expands to more than 512 MiB",
  );
  await expectRefusal(
    stating(100, dar({ ...main, bytes: Buffer.alloc(64 * 2 ** 20) })),
    "big.dar",
    "expands past its stated size",
  );
});

test.each([
  ["brackets", `data T = T ${nested(201)}`, tooDeep],
  ["a flood of brackets", `data T = T ${"(".repeat(100_000)}`, tooDeep],
  [
    "a chain of synonyms",
    `type S0 = Int\n${range(300)
      .map((index) => `type S${index + 1} = [S${index}]`)
      .join("\n")}`,
    tooDeep,
  ],
  [
    "synonyms that double",
    `type S0 = Int\n${range(60)
      .map((index) => `type S${index + 1} = (S${index}, S${index})`)
      .join("\n")}`,
    "LIMIT: a type expands to more than",
  ],
  [
    "a synonym that squares",
    `type D a = (a, a)\ntype E a = D (D (D (D a)))\ntype F a = E (E (E a))\ndata T = T (F (F Int))`,
    "LIMIT: a type expands to more than",
  ],
])("a source type past the limit by %s is refused", (_name, text, cause) =>
  expectRefusal(source({ Main: text }), ".", cause),
);

test("a compiled type past the limit is refused", async () => {
  const chain = (count, wrap) => ["Int", ...range(count).map((index) => wrap({ interned: index }))];
  await expectRefusal(
    withField(
      { interned: 50_000 },
      chain(50_000, (inner) => ["List", inner]),
    ),
    "deep.dar",
    "nested deeper than 200",
  );
  await expectRefusal(
    withField(
      { interned: 100 },
      chain(100, (inner) => ["Map", inner, inner]),
    ),
    "deep.dar",
    "expands to more than",
  );
});

test("a type nested 200 deep is generated", async () => {
  const deepest = range(200).reduce((inner) => ["List", inner], "Int");
  expect(await underCap(source({ Main: `data T = T ${nested(200)}` }), ".")).toMatchObject({ code: 0 });
  for (const lf of ["2.1", "2.2"])
    expect(await underCap(withField(deepest, [], lf), "deep.dar")).toMatchObject({ code: 0 });
});

test.each([
  [
    "modules",
    Object.fromEntries(
      range(3000).map((index) => [
        `M${index}`,
        `module M${index} (module X) where\nimport ${index === 2999 ? "DA.Time" : `M${index + 1}`} as X`,
      ]),
    ),
  ],
  [
    "types",
    {
      Main: `${range(3000)
        .map((index) => `data T${index} = T${index} [T${index + 1}]`)
        .join("\n")}\ndata T3000 = T3000 (Int -> Int)`,
    },
  ],
  [
    "synonyms",
    {
      Main: `${range(3000)
        .map((index) => `type S${index} = S${index + 1}`)
        .join("\n")}\ntype S3000 = Int`,
    },
  ],
  [
    "fields",
    {
      Main: `data T = T with\n${range(5000)
        .map((index) => `  f${index} : Int`)
        .join("\n")}`,
    },
  ],
  [
    "list items and brackets",
    { Main: `x = [${"1, ".repeat(100_000)}1]\ny = ${"(".repeat(50_000)}1${")".repeat(50_000)}` },
  ],
])("a long chain of %s is generated", async (_name, modules) => {
  expect(await underCap(source(modules), ".", 512)).toMatchObject({ code: 0, stderr: "" });
});
