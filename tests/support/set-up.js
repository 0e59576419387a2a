export { useScratchSpace as default } from "../../build/support/scratch-space.js";
