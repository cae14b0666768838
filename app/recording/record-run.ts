import { setTimeout as delay } from "node:timers/promises";
import type { Project } from "../../native-bridge/store/project.js";
import type { Run } from "../../native-bridge/store/run.js";
import { Capture } from "./capture.js";
import type { ConnectedRig } from "./connected-rig.js";
import { RunSequence } from "./run-sequence.js";

/** What was sent before the user stopped the run may still be on its way through the port. */
const IN_FLIGHT_MS = 100;

interface RunRequest {
  name: string;
  /** Without it, the run lasts until `stop` resolves. */
  samples?: number;
  stop: Promise<unknown>;
  onBegun(): void;
}

/** Connect, Record, Stop and Disconnect in one go. If the device is lost, the run comes back `interrupted`. */
export async function recordRun(project: Project, source: ConnectedRig, request: RunRequest): Promise<Run> {
  const { name, samples, stop } = request;
  const { link } = source;
  const sequence = new RunSequence(project);
  const capture = new Capture(source, project, sequence);
  capture.checkWritable();
  project.read.checkRunName(name);
  sequence.choose({ name }, source.rig.simulated);

  // The run is listed only once the port is open, so that a port that fails leaves nothing behind.
  await source.open();
  const [recorder, start] = [capture.start(samples), performance.now()];
  link.on("state", (state, reason) => state === "closed" && reason && void capture.stop());
  link.on("readings", () => {
    // A program that replays a file outruns any disk, and waits if it is not read. A device does neither.
    const { backlog, samples: taken } = recorder;
    if (backlog && taken / source.setup.rate > (2 * (performance.now() - start)) / 1000) link.holdUntil(backlog);
  });
  try {
    await recorder.begun;
    request.onBegun();
    await Promise.race([recorder.ended, stop.then(() => delay(IN_FLIGHT_MS))]);
  } finally {
    await capture.close();
  }
  const run = await recorder.ended;
  if (run.samples > 0) return run;
  await project.write.deleteRuns([run.id]);
  throw new Error(`${link.health.reason ?? "No sample had come yet."} Nothing was stored.`);
}
