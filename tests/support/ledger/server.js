export { listen } from "../../../build/ledger-server/listen.js";
