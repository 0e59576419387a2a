import { strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { macrosFor } from "../../dist/frontend/daml/macros.js";
import { parseModule } from "../../dist/frontend/daml/parser.js";
import type { LfVersion } from "../../dist/ir/versions.js";
import { decodeText } from "../../dist/project/text.js";
import type { Corpus } from "../corpus.js";
import { Tally } from "./tally.js";

const versions: LfVersion[] = ["1.8", "1.15", "2.dev"];

/** The compiler's own tests mark a file that it must refuse. It finds the other marked mistakes only after parsing. */
const expectsSyntaxError = /@ERROR.*(lexical error|Missing module name)/;

export async function* syntax(corpus: Corpus): AsyncGenerator<Tally> {
  const tally = new Tally(".daml files parse, or are refused where the compiler's own tests expect a syntax error");
  for (const file of corpus.files("**/*.daml")) {
    const text = decodeText(readFileSync(file));
    await tally.check(corpus.show(file), () => {
      for (const lf of versions) {
        const [first] = parseModule(file, text, { macros: macrosFor(lf), extensions: [] }).diagnostics;
        if (expectsSyntaxError.test(text)) strictEqual(first?.code, "SYNTAX");
        else if (first) throw new Error(`line ${first.line}: ${first.message}`);
      }
    });
  }
  yield tally;
}
