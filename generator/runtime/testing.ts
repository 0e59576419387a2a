// What an application's tests need.
export { sample, samples } from "./core/samples.js";
