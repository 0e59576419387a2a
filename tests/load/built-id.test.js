import { dalf, dar } from "../support/archives.js";
import { damlYaml, project } from "../support/files.js";
import { loadFrom, record } from "./loading.js";

test.each([
  ["the same SDK", "3.4.11", "2.2", true],
  ["another SDK", "3.3.0", "2.1", false],
  ["another patch release", "3.4.10", "2.2", false],
  ["the same SDK with a target that is no longer asked for", "3.4.11", "2.1", false],
])("a DAR built by %s", async (_how, sdk, lf, lendsId) => {
  const files = project(".", damlYaml("shop"), { Shop: record("Till") });
  const built = dalf({ name: "shop", lf });
  const withSdk = ([[path, manifest], ...rest]) => [[path, `Sdk-Version: ${sdk}\n${manifest}`], ...rest];
  const archive = dar(built, [], { "Shop.daml": files["Shop.daml"] }, withSdk);
  const { packageOf } = await loadFrom({ ...files, ".daml/dist/shop-1.0.0.dar": archive });
  expect(packageOf("shop-1.0.0").id).toBe(lendsId ? built.id : undefined);
});
