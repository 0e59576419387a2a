// One seed: a few commands, sent through a storm and then through a calm.
//
// No client can keep the rules against delays without bound, so these are the bounds:
// - A request whose connection has closed arrives at once or never. One that timed out arrives within two minutes.
// - A command is in flight for at most 100 s, or until its node has reconnected.
// - That is 5 s for a wallet's command, and for one whose refusal depends on the time. A crash of the client loses
//   track of such a command, so the client then stays away for longer than that. Two copies of one do not race.
import type { AnyCommand } from "../../dist/runtime/ledger.js";
import { sample } from "../../dist/runtime/testing.js";
import type { Exports } from "../models.js";
import { Application, type LedgerKind, ledgerKinds, type Story, type World } from "./application.js";
import type { Client } from "./client.js";
import { Dice } from "./dice.js";
import { accountNumbers, intentOf } from "./intents.js";
import { owner } from "./model.js";
import { Network } from "./network.js";
import { type Commit, SimulatedNode, userId } from "./node.js";
import { type Breach, breachesOf } from "./rules.js";
import { day, hour, inSimulatedTime, minute, second, sleep } from "./time.js";

export interface Run {
  readonly kind: LedgerKind;
  readonly stories: readonly Story[];
  readonly commits: readonly Commit[];
  readonly breaches: readonly Breach[];
}

/** Creates the accounts and two orders, and gives the ids of the orders. */
function furnish({ participant }: SimulatedNode, { Order, Account, Terms }: Exports): string[] {
  const create = (command: AnyCommand, index: number): string => {
    participant.submit({ commands: [command], commandId: `first-${index}`, actAs: [owner], userId });
    return [...participant.state.contracts.keys()].at(-1)!;
  };
  const orders = ["a", "b"].map((reference) => Order.create({ owner, reference, terms: sample(Terms), note: null }));
  const accounts = accountNumbers.map((number) => Account.create({ owner, number, balance: "100" }));
  return [...orders, ...accounts].map(create).slice(0, orders.length);
}

/** Fails in one way after another, until the calm. */
async function rage({ node, network, dice, calmAt }: World, crash: () => Promise<void>): Promise<void> {
  const outage = async (): Promise<void> => {
    network.isDown = true;
    await sleep(dice.pick([second, 20 * second, 2 * minute]));
    network.isDown = false;
  };
  const restart = (): Promise<void> =>
    node.restart(dice.pick([second, 10 * second, 6 * minute]), dice.pick([second, 10 * second, 40 * second]));
  const otherWork = async (): Promise<void> => node.addHistory(dice.percent(10) ? 250 : 5, dice.pick([0, 6000]));
  const troubles = [outage, restart, crash, otherWork].filter(() => dice.percent(65));
  if (dice.percent(25)) troubles.push(async () => node.prune());

  [network.storm, node.isStrained] = [dice.pick([10, 30, 50]), true];
  for (let left = dice.between(1, 8); left > 0 && troubles.length > 0; left--) {
    await sleep(dice.between(1, dice.pick([second, 5 * second, minute])));
    await dice.pick(troubles)();
  }
  await sleep(calmAt - Date.now() - 10 * minute);
  [network.storm, node.isStrained] = [0, false];
}

async function play(client: Client, model: Exports, seed: number): Promise<Run> {
  const dice = new Dice(seed);
  const kind = ledgerKinds[seed % ledgerKinds.length];
  const node = new SimulatedNode(model, dice);
  const orderIds = furnish(node, model);
  if (dice.percent(6)) node.addHistory(250, 6000);
  await sleep(dice.pick([minute, hour, 40 * day]));
  if (dice.percent(30)) node.prune();

  const world = { client, node, network: new Network(node, dice), dice, kind, calmAt: Date.now() + 3 * hour };
  const application = new Application(world);
  const allowsDeadlines = kind === "direct" && dice.percent(50);
  const mustStayAway = allowsDeadlines || kind.startsWith("wallet");
  void rage(world, () => application.crash(mustStayAway ? 10 * second : dice.pick([100, 10 * second])));

  const setting = { model, dice, orderIds, allowsBatches: kind !== "signing", allowsDeadlines };
  const pursuits = ["first", "second", "third", "fourth"].map(async (reference) => {
    await sleep(dice.between(1, 10 * second));
    return application.pursue(intentOf(setting, reference), dice.percent(50) ? `own-${reference}` : undefined);
  });
  const stories = await Promise.all(pursuits);
  // What is still on its way may yet commit.
  await sleep(hour);
  const { commits } = node;
  return { kind, stories, commits, breaches: stories.flatMap((story) => breachesOf(story, kind, commits)) };
}

export async function runSeed(client: Client, model: Exports, seed: number): Promise<Run> {
  // The client warns of a node that has pruned, as many here have.
  const { warn } = console;
  console.warn = () => {};
  return inSimulatedTime(() => play(client, model, seed)).finally(() => (console.warn = warn));
}
