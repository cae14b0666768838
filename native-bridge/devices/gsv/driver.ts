import { InputError } from "../../../calibration/input-error.js";
import { significant } from "../../../calibration/numbers.js";
import type { Dialogue } from "../dialogue.js";
import type { Driver } from "../device.js";
import type { GsvSettings } from "./settings.js";
import { GsvDecoder } from "./decoder.js";
import { GsvSimulator } from "./simulator.js";
import { COMMANDS, float32, frame, frameLength, isIntact, kindAt, REPLY, REQUEST } from "./frames.js";

/** Seconds. */
const PATIENCE = 2;
const RESTART_TIME = 1.5;
const SEARCHED_BYTES = 8192;
/** Codes 00 and 01 both mean success. */
const LAST_SUCCESS = 1;
const REFUSALS: Record<number, string> = {
  0x40: "unknown command",
  0x41: "not supported",
  0x42: "bad frame",
  0x50: "bad parameter",
  0x54: "too large",
  0x55: "too small",
  0x70: "access denied",
  0x71: "blocked",
  0x92: "busy",
};

/**
 * A reply shares the stream with measurements, which may come on either side of it, and whose values may look like one. So
 * whole frames are stepped over. Out of step, a frame counts only if another follows it, or nothing does.
 */
function replyIn(heard: string): Buffer | undefined {
  const bytes = Buffer.from(heard.slice(-SEARCHED_BYTES), "latin1");
  for (let at = 0, isInStep = false; at < bytes.length;) {
    const length = frameLength(bytes, at);
    const next = at + length;
    if (next > bytes.length && isInStep) return undefined;
    isInStep =
      length > 0 &&
      next <= bytes.length &&
      isIntact(bytes, at, length) &&
      (isInStep || next === bytes.length || frameLength(bytes, next) > 0);
    if (isInStep && kindAt(bytes, at) === REPLY) return bytes.subarray(at, next);
    at = isInStep ? next : at + 1;
  }
  return undefined;
}

async function request(dialogue: Dialogue, what: string, command: number, parameters?: Uint8Array): Promise<Buffer> {
  const reply = await dialogue.ask(`the request to ${what}`, frame(REQUEST, command, parameters), replyIn, PATIENCE);
  const code = reply[2];
  if (code <= LAST_SUCCESS) return reply.subarray(3, 3 + (reply[1] & 0x0f));
  throw new InputError(
    `The device refused to ${what}: ${REFUSALS[code] ?? `code ${code.toString(16)}`}. Check the settings.`,
  );
}

/** The maker shows no answer to this. A device that is not there is found out by the next request. */
async function stop(dialogue: Dialogue): Promise<void> {
  await request(dialogue, "stop", COMMANDS.stop).catch((error) => {
    if (error instanceof InputError) throw error;
  });
}

/** A GSV-6 reports a new rate at once, but keeps to the old one until it is reset. It then streams as from power-on. */
async function restart(dialogue: Dialogue): Promise<void> {
  const streaming = (heard: string): true | undefined => heard.length > 9 || undefined;
  // One that is set not to stream, or streams slowly, has had time enough by then.
  await dialogue.ask("the reset", frame(REQUEST, COMMANDS.reset), streaming, RESTART_TIME).catch(() => undefined);
  await stop(dialogue);
}

export const driver: Driver<GsvSettings> = {
  async prepare(dialogue, { driver: model, rate, setRate }) {
    await stop(dialogue);
    if (setRate) await request(dialogue, `set the rate to ${rate} Hz`, COMMANDS.setRate, float32(rate));
    if (setRate && model === "gsv-6") await restart(dialogue);
    const answer = await request(dialogue, "tell its rate", COMMANDS.readRate);
    const actual = answer.length === 4 ? answer.readFloatBE() : NaN;
    if (!(Math.abs(actual / rate - 1) < 1e-4)) {
      throw new InputError(`The device samples at ${significant(actual, 6)} Hz, not ${rate} Hz. Set the rate to that.`);
    }
  },
  commands: () => ({ start: frame(REQUEST, COMMANDS.start), stop: frame(REQUEST, COMMANDS.stop) }),
  createDecoder: (settings, memory) => new GsvDecoder(settings, memory),
  createSimulator: (settings, rig) => new GsvSimulator(settings, rig),
};
