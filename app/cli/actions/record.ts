import { InputError } from "../../../calibration/input-error.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { Project } from "../../../native-bridge/store/project.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { ConnectedRig } from "../../recording/connected-rig.js";
import { recordRun } from "../../recording/record-run.js";
import { rigNamed } from "../../recording/saved-rigs.js";
import { baudWarning, type Rig } from "../../rig/rig.js";
import { type RigFlags, rigFromFlags } from "./rig-flags.js";
import { printResult, printWarnings, showStatus } from "../output.js";
import { untilStopped } from "../signals.js";
import { describeRuns } from "../run-table.js";

const PROGRESS_MS = 250;

interface RecordFlags extends RigFlags {
  project: string;
  name?: string;
  seconds?: number;
  samples?: number;
  wait?: number;
  rig?: string;
  json?: boolean;
}

function closingWarnings({ lost, rejected, marks, rate }: Run): Warning[] {
  const warnings: Warning[] = [];
  if (lost > 0 || rejected > 0) {
    const message = `Rejected lines or frames: ${rejected}. Lost samples, which keep their place in time: ${lost}.`;
    warnings.push(warning("damaged-stream", message));
  }
  const overload = marks.find(({ kind }) => kind === "overload");
  if (overload) {
    const message = `The signal was overloaded, first at ${(overload.from / rate).toFixed(3)} s.`;
    warnings.push(warning("overload", message));
  }
  return warnings;
}

function savedRig(project: Project, name: string, { port, simulated = false }: RigFlags): [Rig, played: boolean] {
  const saved = rigNamed(project.read, name);
  return [{ ...saved, port: port ?? saved.port, simulated: saved.simulated || simulated }, saved.simulated && !port];
}

function warn(warning: Warning): void {
  showStatus("");
  printWarnings([warning]);
}

export async function record(allFlags: RecordFlags): Promise<void> {
  const { project: path, name: givenName, seconds, samples, wait, json, rig: rigName = "", ...flags } = allFlags;
  // Flags are checked at once, so that a mistake makes no project.
  const flagged = allFlags.rig === undefined ? rigFromFlags(flags) : undefined;
  if (!flagged && Object.keys(flags).some((flag) => flag !== "port" && flag !== "simulated")) {
    throw new InputError(
      "A saved rig holds the device's settings and scaling. With --rig, only --port may change them.",
    );
  }
  const project = await Project.open(path, { create: true });
  let progress: NodeJS.Timeout | undefined;
  let run: Run;
  try {
    const [rig, played] = flagged ? [flagged, false] : savedRig(project, rigName, flags);
    const source = new ConnectedRig(rig, { onPort: !played, patience: wait, onWarning: warn });
    const { link, setup } = source;
    source.setup = { ...setup, origin: link.transport.name };
    if (flagged) {
      // Flags name no rig to copy into the run, and do not say that a tachometer's readings are volts.
      const channels = setup.channels.map((each) =>
        each.role === "tach" ? { ...each, name: "Tach", unit: "" } : each,
      );
      source.setup = { ...setup, channels, rig: undefined };
    }
    void source.simulator?.cutForEver();
    const name = givenName ?? project.read.freeRunName("Run");
    run = await recordRun(project, source, {
      name,
      samples: samples ?? (seconds && Math.max(1, Math.round(seconds * setup.rate))),
      stop: untilStopped(),
      onBegun() {
        const tooSlow = baudWarning(rig.device);
        if (tooSlow) warn(tooSlow);
        process.stderr.write(`Recording "${name}" from ${link.transport.name} at ${setup.rate} Hz. Ctrl-C ends it.\n`);
        progress = setInterval(() => {
          const { samples: taken, lost, rejected } = link.health;
          showStatus(`${(taken / setup.rate).toFixed(1)} s, ${lost} lost, ${rejected} rejected`);
        }, PROGRESS_MS);
      },
    });
  } finally {
    clearInterval(progress);
    showStatus("");
    await project.close();
  }
  printWarnings(closingWarnings(run));
  printResult(json, run, () => describeRuns([run]));
  const interruption = run.warnings.find(({ code }) => code === "interrupted");
  if (interruption)
    throw new Error(`${interruption.message} The run is interrupted; its ${run.samples} samples are kept.`);
}
