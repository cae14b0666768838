import { type Command, Option } from "commander";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { servePort } from "../../../native-bridge/simulator/simulated-port.js";
import { SimulatedRig } from "../../../native-bridge/simulator/simulated-rig.js";
import { TappedRig } from "../../../native-bridge/simulator/tapped-rig.js";
import { Project } from "../../../native-bridge/store/project.js";
import type { Run } from "../../../native-bridge/store/run.js";
import { ConnectedRig } from "../../recording/connected-rig.js";
import { recordRun } from "../../recording/record-run.js";
import {
  amplifierCountWarning,
  baudWarning,
  DEVICES,
  deviceSettingsSchema,
  type DriverName,
  isOverTcp,
  loadDriver,
  SIMULATED,
  SIMULATED_TAP_RIG,
  TAP_TARGETS,
} from "../../rig/rig.js";
import { choice, countFlag, positiveFlag, type ProjectFlags, projectOption, settingFlag } from "../flags.js";
import { printResult, printWarnings, showStatus } from "../output.js";
import { describeRuns } from "./runs.js";
import { untilStopped } from "../signals.js";
import { flaggedRig, type RigFlags, savedRig } from "../rig-flags.js";
import { addRigOptions, driverOption } from "../rig-options.js";

async function simulate(flags: { driver?: DriverName; rate?: number; json?: boolean }): Promise<void> {
  const { driver = "text", rate, json } = flags;
  const { settings: usual, voltsPerReading = 1 } = DEVICES[driver].simulated ?? {};
  const settings = { driver, rate: SIMULATED.rate, ...usual, ...(rate && { rate }) };
  const device = parseInput(deviceSettingsSchema, settings, `The ${driver} device`);
  const stopped = untilStopped();
  const rig = new SimulatedRig();
  const port = await servePort((await loadDriver(device)).createSimulator(device, rig));
  const given = Object.entries(settings).map(([key, value]) => settingFlag(key, value));
  const scale = SIMULATED.newtonsPerVolt * voltsPerReading;
  const command = `millforce record --port ${port.path} ${given.join(" ")} --scale ${scale} --simulated --seconds 5`;
  const { tool, cut, feeds, coefficients } = SIMULATED;
  printResult(json, { port: port.path, command, device, tool, cut, feeds, coefficients }, () =>
    [port.path, "Record from it in another terminal, and end this one with Ctrl-C:", `  ${command}`].join("\n"),
  );
  void rig.cutForEver(({ feed, depth, rpm }) => {
    process.stderr.write(`Next cut: a slot ${depth} mm deep, ${rpm} rpm, ${feed} mm per tooth\n`);
  });
  await stopped;
  port.close();
}

export function simulateCommand(command: Command): void {
  command
    .addOption(driverOption())
    .option("--rate <hz>", "samples per second (default: 10000)", positiveFlag)
    .action(simulate);
}

const PROGRESS_MS = 250;

interface RecordFlags extends RigFlags, ProjectFlags {
  name?: string;
  seconds?: number;
  samples?: number;
  wait?: number;
  tap?: (typeof TAP_TARGETS)[number];
  rig?: string;
}

function closingWarnings({ lost, rejected, marks, rate, warnings: kept }: Run): Warning[] {
  const warnings = kept.filter(({ code }) => code === "samples-missing");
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

function warn(warning: Warning): void {
  showStatus("");
  printWarnings([warning]);
}

async function record(allFlags: RecordFlags): Promise<void> {
  const { project: path, name: givenName, seconds, samples, wait, json, tap, rig: rigName = "", ...flags } = allFlags;
  // Flags are checked at once, so that a mistake makes no project.
  const flagged = flaggedRig(allFlags.rig, flags);
  const project = await Project.open(path, { create: true });
  let progress: NodeJS.Timeout | undefined;
  let run: Run;
  try {
    const [rig, played] = flagged ? [flagged, false] : savedRig(project.read, rigName, flags);
    const source = new ConnectedRig(rig, {
      onPort: !played,
      scaled: flags.scale !== undefined,
      patience: wait,
      onWarning: warn,
    });
    const { link, setup } = source;
    source.setup = { ...setup, origin: link.transport.name };
    if (flagged) {
      // Flags name no rig to copy into the run, and do not say that a tachometer's readings are volts.
      const channels = setup.channels.map((each) =>
        each.role === "tach" ? { ...each, name: "Tach", unit: "" } : each,
      );
      source.setup = { ...setup, channels, rig: undefined, ...(rig.frame && { conditions: { frame: rig.frame } }) };
    }
    const { simulator } = source;
    if (tap && !(simulator instanceof TappedRig))
      throw new InputError(`--tap needs --rig "${SIMULATED_TAP_RIG.name}". Tap a real rig by hand.`);
    const playing = simulator instanceof TappedRig && tap ? simulator.tap(tap) : simulator?.cutForEver();
    const name = givenName ?? project.read.freeRunName("Run");
    run = await recordRun(project, source, {
      name,
      samples: samples ?? (seconds && Math.max(1, Math.round(seconds * setup.rate))),
      stop: Promise.race([untilStopped(), ...(playing ? [playing] : [])]),
      onBegun() {
        const signals = rig.inputs.map(({ signal }) => signal);
        const baud = isOverTcp(rig) ? undefined : baudWarning(rig.device);
        for (const doubt of [baud, amplifierCountWarning(rig, signals)]) if (doubt) warn(doubt);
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

export function recordCommand(command: Command): void {
  command
    .addOption(projectOption())
    .option("--name <name>", "the run's name (default: Run, numbered)")
    .addOption(new Option("--seconds <s>", "the run's length in time").argParser(positiveFlag).conflicts("samples"))
    .addOption(
      choice("--tap <what>", "have the simulated rig with a hammer tap its tool or its workpiece", TAP_TARGETS),
    )
    .option("--samples <n>", "the run's length in samples", countFlag);
  addRigOptions(command, record);
}
