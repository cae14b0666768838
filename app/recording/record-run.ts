import { setTimeout as delay } from "node:timers/promises";
import { InputError } from "../../calibration/input-error.js";
import type { Warning } from "../../calibration/warnings.js";
import { AmplifierControl } from "../../native-bridge/devices/amplifier/control.js";
import type { Limits } from "../../native-bridge/devices/descriptors.js";
import { DeviceLink } from "../../native-bridge/devices/link.js";
import type { AmplifierSettings, DeviceSettings } from "../../native-bridge/devices/settings.js";
import type { Transport } from "../../native-bridge/serial/transport.js";
import type { Project } from "../../native-bridge/store/project.js";
import type { NewRun, Run } from "../../native-bridge/store/run.js";
import { readOnlyProject } from "../../native-bridge/store/store-errors.js";
import { Recorder } from "./recorder.js";

/** What was sent before the user stopped the run may still be on its way through the port. */
const IN_FLIGHT_MS = 100;

/** A device, and what its readings mean. */
export interface Source {
  device: DeviceSettings;
  transport: Transport;
  limits?: (Limits | undefined)[];
  amplifier?: { settings: AmplifierSettings; transport: Transport };
  setup: Pick<NewRun, "channels" | "scaling" | "simulated" | "rig" | "axes">;
}

export interface RunRequest {
  name: string;
  /** With neither, the run lasts until `stop` resolves. */
  seconds?: number;
  samples?: number;
  /** Seconds to wait for a sample. */
  patience?: number;
  stop: Promise<unknown>;
  onBegun(recorder: Recorder, link: DeviceLink): void;
  onWarning(warning: Warning): void;
}

/** Opens a device, records one run and closes it. If the device is lost, the run comes back `interrupted`. */
export async function recordRun(project: Project, source: Source, request: RunRequest): Promise<Run> {
  const { name, seconds, patience, onWarning } = request;
  if (project.read.readOnly) throw readOnlyProject(project.read.path);
  if (project.read.freeRunName(name) !== name) {
    throw new InputError(`A run named "${name}" already exists in ${project.read.path}. Choose another name.`);
  }
  const link = new DeviceLink(source.device, source.transport, { limits: source.limits, patience });
  const amplifier = source.amplifier && new AmplifierControl(source.amplifier.settings, source.amplifier.transport);
  const { rate } = link.description;
  const samples = request.samples ?? (seconds && Math.max(1, Math.round(seconds * rate)));
  const newRun: NewRun = { ...source.setup, name, rate, source: "recorded", origin: source.transport.name };

  // The run is listed only once the port is open, so that a port that fails leaves nothing behind.
  let made: Recorder | undefined;
  const recorder = (): Recorder => (made ??= new Recorder(project, newRun, link, { samples }));
  const start = performance.now();
  link.on("warning", onWarning).on("readings", (readings) => {
    recorder().add(readings);
    // A program that replays a file outruns any disk, and waits if it is not read. A device does neither.
    const { backlog, samples: taken } = recorder();
    if (backlog && taken / rate > (2 * (performance.now() - start)) / 1000) link.holdUntil(backlog);
  });
  link.on("state", (state, reason) => state === "closed" && reason && made?.finish("interrupted", reason));
  amplifier?.on("overload", (active) => link.flagOverload(active)).on("warning", onWarning);
  try {
    await amplifier?.open();
    await amplifier?.zero();
    await link.open();
    await recorder().begun;
    request.onBegun(recorder(), link);
    await Promise.race([recorder().ended, request.stop.then(() => delay(IN_FLIGHT_MS))]);
  } finally {
    await Promise.all([link.close(), amplifier?.close()]);
  }
  const run = await recorder().finish("complete");
  if (run.samples > 0) return run;
  await project.write.deleteRuns([run.id]);
  throw new Error(`${link.health.reason ?? "No sample had come yet."} Nothing was stored.`);
}
