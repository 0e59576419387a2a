// What lies between the client and the node. In a storm it loses, delays and repeats requests and answers.
import type { TransportAnswer } from "../../dist/runtime/client/transport.js";
import { Rejection } from "../../dist/runtime/memory/rejection.js";
import type { Dice } from "./dice.js";
import { answerOf, type Arrival, type SimulatedNode } from "./node.js";
import { never, second, sleep } from "./time.js";

type Forward = () => Promise<TransportAnswer>;
type Mishap = (forward: Forward, dice: Dice, arrival: Arrival) => Promise<TransportAnswer>;

const cut = (): never => {
  throw new Error("The connection was cut");
};

const ignore = (): void => {};
const page = (status: number): TransportAnswer => ({ ok: false, status, body: "<html>" });

const quickMishaps: Record<string, Mishap> = {
  "the request is lost": async () => cut(),
  "the answer is lost": (forward) => forward().then(cut),
  "the connection breaks while the node is at work": async (forward) => (forward().catch(ignore), cut()),
  "a gateway cannot reach the node": async () => page(502),
  "a gateway loses the answer": (forward) => forward().then(() => page(502)),
  "the token is refused": async () => answerOf(new Rejection("NA", 6, "A security-sensitive error")),
  "a gateway repeats the request": (forward) => forward().then(forward, forward),
  "the request arrives twice at once": (forward, _dice, { isBrief }) => {
    if (!isBrief) forward().catch(ignore);
    return forward();
  },
};

const slowMishaps: Record<string, Mishap> = {
  "the request vanishes": never,
  "the answer vanishes": (forward) => forward().then(() => never()),
  "the request is late": (forward, dice) => sleep(dice.between(second, 120 * second)).then(forward),
  "the answer is late": (forward, dice) => forward().finally(() => sleep(dice.between(second, 120 * second))),
  "a gateway gives up before the request arrives"(forward, dice) {
    void sleep(dice.between(second, 60 * second))
      .then(forward)
      .catch(ignore);
    return sleep(second).then(() => page(504));
  },
};

export class Network {
  /** The percentage of requests that meet a mishap. */
  storm = 0;
  isDown = false;

  constructor(
    private readonly node: SimulatedNode,
    private readonly dice: Dice,
  ) {}

  /** `isAlive` turns false when the sender crashes. What it sent that has not arrived by then never does. */
  async request(arrival: Arrival, isAlive: () => boolean, isQuick = false): Promise<TransportAnswer> {
    const { dice } = this;
    const forward: Forward = async () => {
      await sleep(dice.between(1, 30));
      if (this.isDown || !isAlive()) cut();
      const answer = await this.node.request(arrival);
      return this.isDown ? cut() : answer;
    };
    if (!dice.percent(this.storm)) return forward();
    return dice.pick(Object.values(isQuick || dice.percent(70) ? quickMishaps : slowMishaps))(forward, dice, arrival);
  }
}
