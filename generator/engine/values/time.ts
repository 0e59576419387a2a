// Dates and timestamps lie in the years 1 to 9999.
import { timeText } from "../../runtime/memory/clock.js";
import { DateValue, Timestamp } from "./values.js";

const [firstDay, lastDay] = [-719_162, 2_932_896];
export const millisPerDay = 86_400_000;
const microsPerDay = BigInt(millisPerDay) * 1000n;
const [firstMicro, endMicro] = [BigInt(firstDay) * microsPerDay, BigInt(lastDay + 1) * microsPerDay];

export const dateOf = (days: number): DateValue | undefined =>
  days >= firstDay && days <= lastDay ? new DateValue(days) : undefined;

export const timestampOf = (micros: bigint): Timestamp | undefined =>
  micros >= firstMicro && micros < endMicro ? new Timestamp(micros) : undefined;

export const dateText = ({ days }: DateValue): string => new Date(days * millisPerDay).toISOString().slice(0, 10);

/** With six, three or no digits after the second. */
export const timestampText = ({ micros }: Timestamp): string => timeText(micros);
