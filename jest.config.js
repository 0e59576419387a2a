// Tests run the built package in dist/, as users do.
export default {
  transform: {},
  roots: ["<rootDir>/tests"],
  testPathIgnorePatterns: ["<rootDir>/tests/browser/"],
  globalSetup: "<rootDir>/tests/support/set-up.js",
  testTimeout: 180_000,
  maxWorkers: 2,
  maxConcurrency: 2,
};
