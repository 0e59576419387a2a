// The simulation's node and model, for tests that choose each failure themselves. Time is simulated there too.
import { loadClient } from "../../build/simulation/client.js";
import { Dice } from "../../build/simulation/dice.js";
import { generateModel, owner } from "../../build/simulation/model.js";
import { SimulatedNode, userId } from "../../build/simulation/node.js";
import { inSimulatedTime, minute, sleep } from "../../build/simulation/time.js";
import { sample } from "../../dist/runtime/testing.js";

export const model = await generateModel();
const client = await loadClient();

export const order = (changes) => ({ owner, reference: "a", terms: sample(model.Terms, 3), note: null, ...changes });

export const cut = () => Promise.reject(new Error("cut"));
export const answerLost = (forward) => forward().then(cut);

/** The routes that commit a command. */
export const sending = /submit-and-wait|executeAndWait/;

class Desk {
  node = new SimulatedNode(model, new Dice(1));
  requests = [];
  isDown = false;
  #plans = [];
  transport = {
    id: "desk",
    request: async (request) => {
      if (this.isDown) return cut();
      this.requests.push(request);
      const forward = () => this.node.request({ ...request, sentAt: Date.now() });
      const plan = this.#plans.find(({ route, turns }) => route.test(request.path) && turns.length > 0);
      return plan ? plan.turns.shift()(forward, request) : forward();
    },
  };
  options = { transport: this.transport, actAs: [owner], userId };

  constructor() {
    this.crash();
  }

  /** From now on, clients know nothing of earlier commands. */
  crash() {
    this.client = client.startProcess();
  }

  direct = (options) => this.client.createLedger({ ...this.options, ...options });
  signing = (options, signer = () => "AAAA") =>
    this.client.createSigningLedger({ ...this.options, ...options }, signer);

  /** Each turn stands in for one request on a route. */
  plan(route, ...turns) {
    this.#plans.push({ route, turns });
  }

  sent = (route) => this.requests.filter(({ path }) => route.test(path)).map(({ body }) => body);

  /** Gives the error of a call whose command reaches the node, after which the network fails until the call is over. */
  async blackOut(call) {
    this.plan(sending, (forward) => answerLost(forward).finally(() => (this.isDown = true)));
    const failure = await call().catch((thrown) => thrown);
    this.isDown = false;
    expect(failure.kind).toBe("unknown-outcome");
    return failure;
  }

  /** Prunes all that has happened. */
  async prune() {
    await sleep(minute);
    this.node.prune();
  }
}

/** Makes a test's function of one that takes a new desk, and then the test's arguments. */
export const atDesk =
  (play) =>
  (...args) =>
    inSimulatedTime(() => play(new Desk(), ...args));
