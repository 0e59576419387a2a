export * from "../../build/support/files.js";
