import { readFileSync } from "node:fs";
import { macrosFor } from "../../dist/frontend/daml/macros.js";
import { parseModule } from "../../dist/frontend/daml/parser.js";
import type { LfVersion } from "../../dist/ir/versions.js";
import { decodeText } from "../../dist/project/text.js";
import type { Corpus } from "../corpus.js";
import { Tally } from "./tally.js";

const versions: LfVersion[] = ["1.8", "1.15", "2.dev"];

export async function* syntax(corpus: Corpus): AsyncGenerator<Tally> {
  const tally = new Tally(".daml files parse");
  for (const file of corpus.files("**/*.daml")) {
    const text = decodeText(readFileSync(file));
    const parse = (lf: LfVersion): void => {
      const [first] = parseModule(file, text, { macros: macrosFor(lf), extensions: [] }).diagnostics;
      if (first) throw new Error(`line ${first.line}: ${first.message}`);
    };
    await tally.check(corpus.show(file), () => versions.forEach(parse), {
      leftOut: () => text.includes("@ERROR") && "the compiler's own test expects an error",
    });
  }
  yield tally;
}
