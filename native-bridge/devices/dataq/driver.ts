import { InputError } from "../../../calibration/input-error.js";
import type { Dialogue } from "../dialogue.js";
import type { Driver } from "../device.js";
import { DATAQ_RANGES, type DataqSettings } from "./settings.js";
import { DataqDecoder } from "./decoder.js";
import { DataqSimulator } from "./simulator.js";
import { dataqTiming, decimates } from "./timing.js";

/** Seconds. A real DI-4108 was measured to stall for about one after `stop` and `encode`. */
const PATIENCE = 2.5;
const REFUSALS = "Command not found|Invalid Parameter|Command not available";

/** Waits for the echo, and returns what follows it on its line. */
async function command(dialogue: Dialogue, text: string): Promise<string> {
  // Anchored at the end, because leftover samples come in front of the echo and may hold any bytes.
  const reply = new RegExp(`(?:(${REFUSALS})|${text.replace("*", "\\*")}(?: (\\w+))?)\\r[\\0\\n]*$`);
  const find = (heard: string): RegExpExecArray | null => reply.exec(heard.slice(-80));
  const [, refusal, answer] = await dialogue.ask(`“${text}”`, Buffer.from(`${text}\r`), find, PATIENCE);
  if (refusal) throw new InputError(`The unit answered “${text}” with “${refusal}”. Check the channels and the rate.`);
  return answer ?? "";
}

/** Packets of 16 × 2ⁿ bytes: the largest that still leave about a hundred a second. */
function packetCode(bytesPerSecond: number): number {
  return Math.min(7, Math.max(0, Math.floor(Math.log2(bytesPerSecond / 100 / 16))));
}

export const driver: Driver<DataqSettings> = {
  async prepare(dialogue, settings) {
    const { divisor, decimation, rate } = dataqTiming(settings);
    const rangeCode = "range" in settings ? DATAQ_RANGES.indexOf(settings.range) : 0;
    await command(dialogue, "stop");
    const model = `di-${await command(dialogue, "info 1")}`;
    if (model !== settings.driver) {
      throw new InputError(
        `The unit is a ${model.toUpperCase()}, not a ${settings.driver.toUpperCase()}. Choose its driver.`,
      );
    }
    const setUp = [
      "encode 0",
      `ps ${packetCode(2 * settings.channels.length * rate)}`,
      ...settings.channels.map((channel, position) => `slist ${position} ${(rangeCode << 8) | (channel - 1)}`),
      // Decimating by the average keeps fast ripple from folding into the slow signal.
      ...(decimates(settings) ? [`filter * ${decimation > 1 ? 1 : 0}`, `dec ${decimation}`] : []),
      `srate ${divisor}`,
    ];
    for (const text of setUp) await command(dialogue, text);
  },
  commands: () => ({ start: Buffer.from("start\r"), stop: Buffer.from("stop\r") }),
  createDecoder: (settings) => new DataqDecoder(settings),
  createSimulator: (settings, rig) => new DataqSimulator(settings, rig),
};
