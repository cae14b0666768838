import { writeFileSync } from "node:fs";
import { checkScale, compensatedBand } from "../../calibration/dynamics/dynamometer/compensation.js";
import { judgeRecords, summariseHits } from "../../calibration/dynamics/taps/accepted-hits.js";
import { analyseDynamometerTaps } from "../../calibration/dynamics/taps/dynamometer-taps.js";
import type { Hit } from "../../calibration/dynamics/taps/hits.js";
import { analyseTaps } from "../../calibration/dynamics/taps/tap-test.js";
import { type ToolMode, toolModeSchema } from "../../calibration/dynamics/tool-tip.js";
import { InputError } from "../../calibration/input-error.js";
import { parseInput } from "../../calibration/parse-input.js";
import { extremesOf } from "../../calibration/signal/statistics.js";
import { significant } from "../../calibration/numbers.js";
import type { HitTrace, SavedDirection, SavedTip, TapReading, TapResult, Taps } from "../contract/dynamics.js";
import { SI_UNITS } from "../formats/response/motion-units.js";
import { joinContents, readTapFile } from "../formats/response/tap-file.js";
import { checkTapSize, contentsOfTable, type TapContents } from "../formats/response/tap-table.js";
import { aboutFile } from "../formats/table/about-file.js";
import { AXIS_LABELS } from "../presentation/plot.js";
import { tapReportHtml } from "../report/dynamics.js";
import type { Job } from "../runtime/job.js";
import { TIP_KIND } from "../runtime/saved-dynamics.js";

const TRACE_POINTS = 1200;
const KEPT_LINES = 1500;

function readRun(id: number, { of, axis }: TapReading, job: Job): TapContents {
  const run = job.reader().run(id);
  const { name, rate } = run;
  return aboutFile(name.replace(/[\\/]/g, " "), () => {
    checkTapSize(run.samples * run.channels.length);
    const { channels, warnings } = job.reader().readChannels(run, 0, run.samples);
    const columns = run.channels.map(({ role, ...heading }, i) => ({
      ...heading,
      values: channels[i],
      role: role === "tach" ? ("-" as const) : role,
    }));
    const contents = contentsOfTable({ name, rate, columns }, { of, axis });
    const overloads = run.marks.flatMap(({ kind, from, to }): [number, number][] =>
      kind === "overload" ? [[from / rate, to / rate]] : [],
    );
    return { ...contents, records: contents.records.map((record) => ({ ...record, overloads })), warnings };
  });
}

/** The extremes of each stretch in turn, so that no peak is lost. */
function thinned(values: Float64Array): number[] {
  const stride = 2 * Math.ceil(values.length / TRACE_POINTS / 2);
  if (values.length <= TRACE_POINTS) return Array.from(values);
  return Array.from({ length: Math.floor(values.length / stride) }, (_, k) =>
    extremesOf(values.subarray(k * stride, (k + 1) * stride)),
  ).flatMap((pair) => pair.map((value) => (Number.isFinite(value) ? value : NaN)));
}

function traceOf(
  { hammer, hammered, responses, pulse, rate }: Hit,
  measures: TapContents["records"][number]["measures"],
): HitTrace {
  const timesOf = (points: number[], samples: number): number[] =>
    points.map((_, i) => (1000 * ((i * samples) / points.length - pulse[0])) / rate);
  const forces = thinned(hammer.subarray(0, hammered));
  const channels = responses.map((values, i) => ({
    name: Array.isArray(measures) ? AXIS_LABELS[measures[i]] : "Sensor",
    values: thinned(values),
  }));
  return {
    pulse: { times: timesOf(forces, hammered), forces },
    ringing: {
      times: timesOf(channels[0].values, hammer.length),
      channels,
      unit: Array.isArray(measures) ? "N" : SI_UNITS[measures],
    },
  };
}

export function analyse({ files, runs, reading, options }: Taps, job: Job): TapResult {
  const { records, responses, table, warnings } = joinContents([
    ...files.map((path, i) =>
      readTapFile(path, reading, (part) => job.progress((0.2 * (i + part)) / files.length, "Reading")),
    ),
    ...runs.map((id) => readRun(id, reading, job)),
  ]);
  const simulated = runs.some((id) => job.reader().run(id).simulated);
  const onProgress = (part: number): void => job.progress(0.2 + 0.8 * part, "Fitting modes");
  if (table) {
    if (records.length > 0)
      throw new InputError(`One file is a finished response, but "${records[0].name}" holds hits. Give one kind.`);
    checkScale(table);
    const noHits = { hits: [], refused: [], traces: [], along: [], coherence: {}, delay: null };
    return { of: "dynamometer", response: table, band: compensatedBand(table), ...noHits, warnings, simulated };
  }
  if (records.length + responses.length === 0)
    throw new InputError("Name a file or a run that holds hits, or a finished response.");
  if (responses.length > 0) {
    if (records.length > 0)
      throw new InputError(
        `"${responses[0].name}" is a finished response, but "${records[0].name}" holds hits. Give one kind.`,
      );
    const test = analyseTaps({ responses }, options, onProgress);
    return { of: "tool", ...test, warnings: [...test.warnings, ...warnings], simulated, traces: [] };
  }
  const [{ measures, name }] = records;
  const other = records.find((record) => String(record.measures) !== String(measures));
  if (other)
    throw new InputError(`"${name}" and "${other.name}" hold different kinds of response. Average hits of one kind.`);
  const judged = judgeRecords(records, options.leaveOut);
  const tapped = { simulated, traces: judged.hits.map((hit) => traceOf(hit, measures)) };
  try {
    const result = Array.isArray(measures)
      ? {
          of: "dynamometer" as const,
          ...analyseDynamometerTaps(records, { axes: measures, leaveOut: options.leaveOut }),
        }
      : { of: "tool" as const, ...analyseTaps({ records, motion: measures }, options, onProgress) };
    return { ...result, ...tapped, warnings: [...result.warnings, ...warnings] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      of: "nothing",
      fault: error.message,
      wording: error.wording,
      ...summariseHits(judged),
      warnings,
      ...tapped,
    };
  }
}

export function report({ path, ...taps }: Taps & { path: string }, job: Job): void {
  writeFileSync(path, tapReportHtml(analyse(taps, job)));
}

/** Puts a tool's test under these of its directions. */
export function saveTest(name: string, directions: ("x" | "y")[], result: TapResult, job: Job): void {
  if (result.of !== "tool")
    throw new InputError(
      result.of === "nothing"
        ? (result.wording ?? result.fault)
        : "These taps are of the dynamometer. Save them with a rig.",
    );
  const { hits, band, delay, misfit, simulated, warnings } = result;
  const astray = warnings.find(({ code }) => code === "transfer-response");
  if (astray) throw new InputError(`These modes cannot be saved as the tool's. ${astray.message} ${astray.cure}`);
  const modes = parseInput(toolModeSchema.array().min(1, "there is no mode"), result.modes, "The tap test");
  const stride = Math.ceil(result.response.frequencies.length / KEPT_LINES);
  const lines = Object.entries(result.response).map(([key, values]) => [
    key,
    values && values.filter((_, k) => k % stride === 0).map((value) => significant(value, 6)),
  ]);
  const direction: SavedDirection = {
    modes,
    simulated,
    test: { hits, band, delay, misfit, response: Object.fromEntries(lines) },
    // The lobes judge the damping themselves.
    warnings: warnings.filter(({ code }) => code !== "no-hit" && code !== "odd-damping"),
  };
  const before = job.writer().document<SavedTip>(TIP_KIND, name);
  job
    .writer()
    .saveDocument(TIP_KIND, name, { ...before, ...Object.fromEntries(directions.map((axis) => [axis, direction])) });
}

export function saveTaps(
  { name, directions, taps }: { name: string; directions: ("x" | "y")[]; taps: Taps },
  job: Job,
): void {
  saveTest(name, directions, analyse(taps, job), job);
}

/** A direction whose modes are as they were keeps its test. Any other still keeps what is known of its origin. */
export function saveModes(
  { name, from = name, ...typed }: { name: string; from?: string; x: ToolMode[]; y: ToolMode[] },
  job: Job,
): void {
  const before = job.writer().document<SavedTip>(TIP_KIND, from);
  const [x, y] = (["x", "y"] as const).map((axis): SavedDirection | undefined => {
    if (JSON.stringify(before?.[axis]?.modes) === JSON.stringify(typed[axis])) return before?.[axis];
    const { test, ...origin } = before?.[axis] ?? { simulated: false, test: undefined };
    return typed[axis].length > 0 ? { ...origin, ...(test && { edited: true }), modes: typed[axis] } : undefined;
  });
  if (!x && !y) throw new InputError("Give a mode in x or in y. A rigid tool never chatters.");
  job.writer().saveDocument(TIP_KIND, name, { x, y, tool: job.writer().document<SavedTip>(TIP_KIND, name)?.tool });
}
