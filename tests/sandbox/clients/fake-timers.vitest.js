import { expect, test, vi } from "vitest";
import { createSandbox } from "../../../dist/sandbox.js";

test("the sandbox follows a fake clock, and waits for no timer", async () => {
  const { createLedger } = await import(`${process.env.MARKET}/out/runtime/ledger.js`);
  const { Voucher } = await import(`${process.env.MARKET}/out/market-1.0.0/lib/Market/module.js`);
  vi.useFakeTimers({ now: Date.parse("2040-01-01T00:00:00Z") });
  const sandbox = await createSandbox({ dars: [`${process.env.MARKET}/market.dar`] });
  const { alice: owner } = sandbox.runScript("Market:setup");
  const ledger = createLedger({ transport: sandbox.transport, actAs: [owner] });
  const contractId = await ledger.submit(Voucher.create({ owner, until: "2040-01-02T00:00:00Z" }));
  const redeem = () => ledger.submit(Voucher.Redeem.exercise(contractId, {}));

  const issued = sandbox.snapshot();
  await redeem();
  sandbox.restore(issued);
  vi.setSystemTime("2040-01-02T00:00:00Z");
  await expect(redeem()).rejects.toThrow("The voucher has expired.");
});
