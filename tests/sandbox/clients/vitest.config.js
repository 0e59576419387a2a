// The files are not named *.test.js, or jest would run them too. The built package is loaded by Node, as an installed one is.
export default {
  test: { include: ["*.vitest.js"], testTimeout: 120_000, server: { deps: { external: [/\/dist\//] } } },
};
