import { InputError } from "../../../calibration/input-error.js";
import type { Dialogue } from "../dialogue.js";
import type { Driver } from "../device.js";
import type { GsvSettings } from "./settings.js";
import { GsvDecoder } from "./decoder.js";
import { GsvSimulator } from "./simulator.js";
import { COMMANDS, float32, frame, frameLength, REPLY, REQUEST } from "./frames.js";

const PATIENCE = 2;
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

/** With the stream stopped, a reply is the last thing that the device sends. */
function finalReply(heard: string): Buffer | undefined {
  const bytes = Buffer.from(heard.slice(-8), "latin1");
  return [8, 4]
    .map((length) => bytes.subarray(-length))
    .find((tail) => frameLength(tail, 0) === tail.length && (tail[1] & 0xf0) === REPLY);
}

async function request(dialogue: Dialogue, what: string, command: number, parameters?: Uint8Array): Promise<Buffer> {
  const reply = await dialogue.ask(`the request to ${what}`, frame(REQUEST, command, parameters), finalReply, PATIENCE);
  const code = reply[2];
  if (code <= LAST_SUCCESS) return reply.subarray(3, -1);
  throw new InputError(
    `The device refused to ${what}: ${REFUSALS[code] ?? `code ${code.toString(16)}`}. Check the settings.`,
  );
}

export const driver: Driver<GsvSettings> = {
  async prepare(dialogue, { rate, setRate }) {
    await request(dialogue, "stop", COMMANDS.stop);
    if (setRate) await request(dialogue, `set the rate to ${rate} Hz`, COMMANDS.setRate, float32(rate));
    const answer = await request(dialogue, "tell its rate", COMMANDS.readRate);
    const actual = answer.length === 4 ? answer.readFloatBE() : NaN;
    if (!(Math.abs(actual / rate - 1) < 1e-4)) {
      throw new InputError(
        `The device samples at ${Number(actual.toPrecision(6))} Hz, not ${rate} Hz. Set the rate to that.`,
      );
    }
  },
  commands: () => ({ start: frame(REQUEST, COMMANDS.start), stop: frame(REQUEST, COMMANDS.stop) }),
  createDecoder: (settings) => new GsvDecoder(settings),
  createSimulator: (settings, rig) => new GsvSimulator(settings, rig),
};
