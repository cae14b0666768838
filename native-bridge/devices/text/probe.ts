import { setTimeout as delay } from "node:timers/promises";
import { parseInput } from "../../../calibration/parse-input.js";
import { fitLine } from "../../../calibration/signal/statistics.js";
import type { Transport } from "../../serial/transport.js";
import { text } from "./device.js";
import { type TextSettings, textSettingsSchema } from "./settings.js";
import { driver } from "./driver.js";
import { printable } from "../printable.js";
import { LineReader } from "./line-reader.js";
import { proposeFormat } from "./propose.js";

/** A board that reboots when its port opens is silent for up to three seconds. */
const LONGEST_WAIT_MS = 4000;
const LISTEN_MS = 1500;
const LINES_JUDGED = 400;
const LINES_SHOWN = 12;

export interface TextProbe {
  /** The first and the last few lines, safe to show. */
  lines: string[];
  /** The given settings, with the format and the rate that were found. */
  proposal?: TextSettings;
  /** The length of the longest usual line that was heard, with its line end. */
  bytesPerSample?: number;
  /** Why there is no proposal. */
  problem?: string;
}

/** Listens to a port for a moment, for the set-up form. */
export async function probeText(transport: Transport, given: Partial<TextSettings>): Promise<TextProbe> {
  const settings = parseInput(textSettingsSchema, { driver: "text", rate: 1000, ...given }, "The device");
  const reader = new LineReader();
  const arrivals: [number, number][] = [];
  const first: string[] = [];
  let [latest, count, firstBytes, problem] = [[] as string[], 0, "", ""];
  let [byteCount, letterCount] = [0, 0];
  const connection = await transport.open(settings.baudRate, {
    data(bytes) {
      firstBytes ||= Buffer.from(bytes).toString("latin1");
      const lines = reader.read(bytes).filter((line) => line !== null);
      first.push(...lines.slice(0, LINES_SHOWN / 2 - first.length));
      latest = [...latest, ...lines].slice(-LINES_JUDGED);
      count += lines.length;
      byteCount += bytes.length;
      letterCount += lines.reduce((sum, line) => sum + line.length, 0);
      // Boot messages come at a pace of their own.
      if (lines.some((line) => /^\W*(\w+ ?[:=] ?\W?)?\d/.test(line) || /\d[,;\t]/.test(line))) {
        arrivals.push([performance.now() / 1000, count]);
      }
    },
    lost: (reason) => (problem = `${transport.name} was disconnected (${reason}). Check the cable.`),
  });
  const { start, stop } = driver.commands(settings);
  if (start) await delay(settings.startDelay * 1000).then(() => connection.write(start));
  for (let waited = 0; waited < LONGEST_WAIT_MS && arrivals.length < 2 && !problem; waited += 50) await delay(50);
  if (arrivals.length > 0 && !problem) await delay(LISTEN_MS);
  if (stop) connection.write(stop);
  await connection.close();

  const last = latest.slice(Math.max(latest.length - LINES_SHOWN / 2, first.length - (count - latest.length), 0));
  const lines = (count > 0 ? [...first, ...last] : [firstBytes].filter(Boolean)).map((line) => printable(line, 120));
  // Bursts disturb a least-squares line through the arrivals far less than they do its two ends.
  const settled = arrivals.slice(arrivals.length >> 2);
  const [times, counts] = [0, 1].map((part) => settled.map((arrival) => arrival[part]));
  const measured = fitLine(times, counts).slope;
  const format = proposeFormat(latest, measured > 0 ? measured : settings.rate);
  if (format) {
    // A stray boot message is passed over. The reader strips line ends and padding, which take their time too.
    const lengths = latest.map((line) => line.length).sort((a, b) => a - b);
    const bytesPerSample = lengths[Math.floor(0.9 * lengths.length)] + Math.round((byteCount - letterCount) / count);
    return { lines, bytesPerSample, proposal: { ...settings, endMarker: undefined, ...format } };
  }
  problem ||= firstBytes
    ? `These are not lines of numbers. On a serial port, the baud rate (${settings.baudRate}) is probably wrong. Otherwise the device does not send text.`
    : `Nothing came from ${transport.name}. ${text.hint}`;
  return { lines, problem };
}
