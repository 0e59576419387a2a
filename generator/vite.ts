export { daml, daml as default, type DamlPlugin, type DamlPluginOptions } from "./api/vite-plugin.js";
