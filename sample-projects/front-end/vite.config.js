import { daml } from "daml-ts-codegen/vite";
import { defineConfig } from "vite";

// The JSON Ledger API sends no CORS headers, so the page reaches it through this server.
const target = process.env.LEDGER_URL ?? "http://localhost:7575";

export default defineConfig({
  plugins: [daml()],
  server: { proxy: { "/v2": { target, ws: true, changeOrigin: true } } },
});
