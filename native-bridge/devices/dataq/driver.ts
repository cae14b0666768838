import { setTimeout as delay } from "node:timers/promises";
import { InputError } from "../../../calibration/input-error.js";
import type { TapeEntry } from "../../serial/tape.js";
import type { Dialogue } from "../dialogue.js";
import type { Driver } from "../device.js";
import { DATAQ_RANGES, type DataqSettings } from "./settings.js";
import { DataqDecoder } from "./decoder.js";
import { DataqSimulator } from "./simulator.js";
import { dataqTiming, decimates, PACKET_RATE, scanList, SMALLEST_PACKET } from "./timing.js";

/** Seconds. A real DI-4108 was measured to stall for about one after `stop` and `encode`. */
const PATIENCE = 2.5;
const TRAILING_MS = 20;
const REFUSALS = "Command not found|Invalid Parameter|Command not available";

/** Samples may come in front of a reply and, from a unit that is being stopped, behind it. */
function ask(dialogue: Dialogue, text: string, pattern: string): Promise<RegExpExecArray> {
  // Until `eol` is reset, a line may end in CR, LF or both.
  const reply = new RegExp(`(?:${pattern})[\\r\\n]`);
  return dialogue.ask(`“${text}”`, Buffer.from(`${text}\r`), (heard) => reply.exec(heard), PATIENCE);
}

async function command(dialogue: Dialogue, text: string): Promise<void> {
  const [, refusal] = await ask(dialogue, text, `(${REFUSALS})|${text.replace("*", "\\*")}`);
  if (refusal) throw new InputError(`The unit answered “${text}” with “${refusal}”. Check the channels and the rate.`);
}

/** Decimating by the average keeps fast ripple from folding into the slow signal. */
async function setFilters(dialogue: Dialogue, inputs: number[], mode: number): Promise<void> {
  try {
    for (const channel of inputs) await command(dialogue, `filter ${channel - 1} ${mode}`);
  } catch {
    // The maker's protocol names each channel, but other drivers name them all at once.
    await command(dialogue, `filter * ${mode}`);
  }
}

/** Undoes what the last program may have set, and gives the unit's model. */
async function takeOver(dialogue: Dialogue, settings: DataqSettings): Promise<string> {
  // A unit need not echo while it scans, and may hold half of the last program's command. The second time it is idle.
  await command(dialogue, "stop").catch(() => command(dialogue, "stop"));
  // Firmware that lacks one of these cannot have it set, however it answers. Some does not echo `encode`.
  for (const text of ["eol 0", "encode 0", "deca 1", ...(decimates(settings) ? [] : ["dec 1"])]) {
    await ask(dialogue, text, `${REFUSALS}|${text}`).catch(() => undefined);
  }
  // This waits for its own echo alone, so a late refusal of the above is not held against a later command.
  return `di-${(await ask(dialogue, "info 1", "info 1 (\\w+)"))[1]}`;
}

/** Packets of 16 × 2ⁿ bytes: the largest that still come often enough. */
function packetCode(bytesPerSecond: number): number {
  return Math.min(7, Math.max(0, Math.floor(Math.log2(bytesPerSecond / PACKET_RATE / SMALLEST_PACKET))));
}

/** Earlier releases sent `filter *` at once, which the driver now does only when `filter` with a channel is refused. */
function renewTape(entries: TapeEntry[]): TapeEntry[] {
  const sent = (start: string): TapeEntry | undefined =>
    entries.find(({ event, text }) => event === "sent" && text?.startsWith(start));
  const [filter, first] = [sent("filter "), sent("slist 0 ")];
  if (!filter?.text?.includes("*")) return entries;
  const asked = { ...filter, text: filter.text.replace("*", String(parseInt(first?.text?.slice(8) ?? "") & 7)) };
  return entries.toSpliced(entries.indexOf(filter), 0, asked, {
    ...filter,
    event: "received",
    text: "Invalid Parameter\r",
  });
}

export const driver: Driver<DataqSettings> = {
  async prepare(dialogue, settings) {
    const { divisor, decimation, rate } = dataqTiming(settings);
    const rangeCode = "range" in settings ? DATAQ_RANGES.indexOf(settings.range) : 0;
    const inputs = scanList(settings);
    const model = await takeOver(dialogue, settings);
    if (model !== settings.driver) {
      throw new InputError(
        `The unit is a ${model.toUpperCase()}, not a ${settings.driver.toUpperCase()}. Choose its driver.`,
      );
    }
    await command(dialogue, `ps ${packetCode(2 * inputs.length * rate)}`);
    for (const [position, channel] of inputs.entries())
      await command(dialogue, `slist ${position} ${(rangeCode << 8) | (channel - 1)}`);
    if (decimates(settings)) {
      await setFilters(dialogue, inputs, decimation > 1 ? 1 : 0);
      await command(dialogue, `dec ${decimation}`);
    }
    await command(dialogue, `srate ${divisor}`);
    // A NUL may trail the last echo. Taken for a sample's byte, it would put every later one out of step.
    await delay(TRAILING_MS);
  },
  commands: () => ({ start: Buffer.from("start\r"), stop: Buffer.from("stop\r") }),
  renewTape,
  createDecoder: (settings) => new DataqDecoder(settings),
  createSimulator: (settings, rig) => new DataqSimulator(settings, rig),
};
