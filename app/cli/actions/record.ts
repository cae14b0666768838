import { InputError } from "../../../calibration/input-error.js";
import type { Warning } from "../../../calibration/warnings.js";
import { baudWarning } from "../../../native-bridge/devices/descriptors.js";
import { Project } from "../../../native-bridge/store/project.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { rigNamed } from "../../recording/saved-rigs.js";
import { type SourceFlags, sourceFromFlags } from "./flag-source.js";
import { recordRun, type Source } from "../../recording/record-run.js";
import { sourceFromRig } from "../../recording/rig-source.js";
import { printResult, printWarnings, showStatus } from "../output.js";
import { untilStopped } from "../signals.js";
import { describeRuns } from "../run-table.js";

const PROGRESS_MS = 250;

interface RecordFlags extends SourceFlags {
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
    warnings.push({ code: "damaged-stream", message });
  }
  const overload = marks.find(({ kind }) => kind === "overload");
  if (overload) {
    const message = `The signal was overloaded, first at ${(overload.from / rate).toFixed(3)} s.`;
    warnings.push({ code: "overload", message, cure: "Choose a larger range on the amplifier, and repeat the cut." });
  }
  return warnings;
}

/** Flags are checked at once, so that a mistake makes no project; a rig has to wait until its project is open. */
function sourceFinder(rig: string | undefined, flags: SourceFlags): (project: Project) => Source {
  if (rig === undefined) {
    const source = sourceFromFlags(flags);
    return () => source;
  }
  const { port, simulated, ...others } = flags;
  if (Object.keys(others).length > 0) {
    throw new InputError(
      "A saved rig holds the device's settings and scaling. With --rig, only --port may change them.",
    );
  }
  return (project) => sourceFromRig(rigNamed(project.read, rig), port, simulated);
}

export async function record(allFlags: RecordFlags): Promise<void> {
  const { project: path, name, seconds, samples, wait, json, rig, ...flags } = allFlags;
  const findSource = sourceFinder(rig, flags);
  const project = await Project.open(path, { create: true });
  const warn = (warning: Warning): void => {
    showStatus("");
    printWarnings([warning]);
  };
  let progress: NodeJS.Timeout | undefined;
  let run: Run;
  try {
    const source = findSource(project);
    const runName = name ?? project.read.freeRunName("Run");
    run = await recordRun(project, source, {
      name: runName,
      seconds,
      samples,
      patience: wait,
      stop: untilStopped(),
      onWarning: warn,
      onBegun(recorder, link) {
        const { rate } = link.description;
        const tooSlow = baudWarning(source.device);
        if (tooSlow) warn(tooSlow);
        process.stderr.write(`Recording "${runName}" from ${source.transport.name} at ${rate} Hz. Ctrl-C ends it.\n`);
        progress = setInterval(() => {
          const { lost, rejected } = link.health;
          showStatus(`${(recorder.samples / rate).toFixed(1)} s, ${lost} lost, ${rejected} rejected`);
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
