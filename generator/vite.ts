export { daml, daml as default, type DamlPlugin } from "./api/vite-plugin.js";
