import { rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, type TestContext } from "vitest";
import { rigSchema } from "../../../app/rig/rig.js";
import { servePort, type SimulatedPort } from "../../../native-bridge/simulator/simulated-port.js";
import { scratchFolder } from "../../support/scratch.js";
import { skipLoudly } from "../../support/skip.js";

const RATE = 1000;

/** The volts of a cut by two flutes at 4000 rpm, with this mean in y. */
export function toothed(mean: number) {
  return (sample: number) => [-0.5, 1, 0.2].map((share) => share * mean * (1 + Math.sin((2 * Math.PI * sample) / 7.5)));
}

/**
 * A board on a pseudo-terminal that prints `counter;x;y;z` in volts with decimal commas, 1000 times a second. Its path
 * stays the same when it is pulled out and plugged in again, as a USB port's does.
 */
export async function plugInDevice(context: Pick<TestContext, "skip">) {
  let port: SimulatedPort | undefined;
  const path = join(scratchFolder(), "ttyUSB0");
  const device = {
    path,
    volts: (_sample: number) => [0, 0, 0],
    /** Lines printed since it was last plugged in. */
    printed: 0,
    rig: rigSchema.parse({
      name: "Lab",
      port: path,
      device: { driver: "text", rate: RATE, baudRate: 921_600, columns: ["n", "x", "y", "z"] },
      converter: { readings: "volts", range: 10 },
      inputs: ["x", "y", "z"].map((signal) => ({ signal, scale: 100 })),
    }),
    async plugIn() {
      let started: number | undefined;
      device.printed = 0;
      port = await servePort({
        receive() {},
        advance(now) {
          let text = "";
          for (started ??= now; device.printed < (now - started) * RATE; device.printed++) {
            const fields = device.volts(device.printed).map((volts) => volts.toFixed(3).replace(".", ","));
            text += `${device.printed};${fields.join(";")}\r\n`;
          }
          return Buffer.from(text);
        },
      });
      symlinkSync(port.path, path);
    },
    pullOut() {
      rmSync(path, { force: true });
      port?.close();
    },
  };
  await device.plugIn().catch((error: Error) => skipLoudly(context, error.message));
  onTestFinished(() => device.pullOut());
  return device;
}
