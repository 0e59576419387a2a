import { readFileSync } from "node:fs";
import { macrosFor } from "../../dist/frontend/daml/macros.js";
import { parseModule } from "../../dist/frontend/daml/parser.js";
import { decodeText } from "../../dist/project/text.js";
import { Tally } from "./tally.js";

export async function* syntax(corpus) {
  const tally = new Tally(".daml files parse");
  for (const file of corpus.files("**/*.daml")) {
    const text = decodeText(readFileSync(file));
    const parse = (lf) => {
      const [first] = parseModule(file, text, { macros: macrosFor(lf), extensions: [] }).diagnostics;
      if (first) throw new Error(`line ${first.line}: ${first.message}`);
    };
    const excuse = () => text.includes("@ERROR") && "the compiler's own test expects an error";
    await tally.check(corpus.show(file), () => ["1.8", "1.15", "2.dev"].forEach(parse), excuse);
  }
  yield tally;
}
