// Asks the real TypeScript server what an editor would.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { damlYaml, project, read, repository, writeFiles } from "../support/files.js";
import { generateFrom } from "../support/generated.js";

const source = `
-- | How to pay.
data Fare
  = Free
    -- ^ For children.
  | Paid with
      amount : Numeric 2
data Zone = Inner | Outer

-- | One trip.
template Ride
  with
    rider : Party
      -- ^ Who travels.
    fare : Fare
  where
    signatory rider

    -- | Ends the trip.
    postconsuming choice Alight : Zone
      controller rider
      do pure Inner`;

const program = `import { Fare, Ride, Zone } from "@daml.js/model/tram/Line/Rides";
declare const ride: Ride;
ride.rider;
Ride.Alight.choiceName;
Ride.Archive;
if (ride.fare.tag === "Paid") ride.fare.value.amount;
Zone.Outer;
Fare.Paid;
const free: Fare = { tag: "Free", value: {} };
`;

let server, folder, ask;

beforeAll(async () => {
  const generated = await generateFrom(project("my model", damlYaml("tram"), { "Line.Rides": source }), {
    input: ["my model"],
  });
  folder = writeFiles(generated.install(), {
    "main.ts": program,
    "tsconfig.json": '{ "compilerOptions": { "module": "nodenext", "strict": true } }',
  });
  server = spawn(process.execPath, [
    join(repository, "node_modules/typescript/lib/tsserver.js"),
    "--disableAutomaticTypingAcquisition",
  ]);
  const waiting = new Map();
  createInterface({ input: server.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message.body);
  });
  const send = (command, more) =>
    server.stdin.write(
      `${JSON.stringify({ seq: waiting.size, type: "request", command, arguments: { file: join(folder, "main.ts"), ...more } })}\n`,
    );
  send("open");
  ask = (command, line, word) =>
    new Promise((resolve) => {
      waiting.set(waiting.size + 1, resolve);
      send(command, { line, offset: program.split("\n")[line - 1].lastIndexOf(word) + 1 });
    });
});
afterAll(() => server.kill());

test.each([
  [2, "Ride", "template Ride"],
  [3, "rider", "rider : Party"],
  [4, "Ride", "template Ride"],
  [4, "Alight", "postconsuming choice Alight : Zone"],
  [6, "amount", "amount : Numeric 2"],
  [7, "Outer", "data Zone = Inner | Outer"],
  [8, "Paid", "| Paid with"],
])("the definition of %i:%s is the Daml line %j", async (line, word, expected) => {
  const [{ file, start, end }] = await ask("definition", line, word);
  expect(file).toBe(join(folder, "my model/Line/Rides.daml"));
  const text = read(file).split("\n")[start.line - 1];
  expect([text.trim(), text.slice(start.offset - 1, end.offset - 1)]).toEqual([expected, word]);
});

test("Archive, which no line declares, leads to its template", async () => {
  const [{ file, start }] = await ask("definition", 5, "Archive");
  expect(read(file).split("\n")[start.line - 1]).toBe("template Ride");
});

test.each([
  [3, "rider", /Who travels\.\s+Daml type: `Party`/],
  [4, "Ride", /One trip\./],
  [4, "Alight", /Ends the trip\.\s+Postconsuming choice: it archives the contract .* Returns `Zone`/],
  [6, "amount", /`Numeric 2`/],
  [9, "tag", /For children\./],
])("the hover on %i:%s shows %s", async (line, word, expected) => {
  expect((await ask("quickinfo", line, word)).documentation).toMatch(expected);
});

test("the map's path is relative", () => {
  expect(JSON.parse(read(folder, "out/tram-1.0.0/lib/Line/Rides/module.d.ts.map")).sources).toEqual([
    "../../../../../my model/Line/Rides.daml",
  ]);
});
