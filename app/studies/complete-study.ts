import { basename } from "node:path";
import { type Tool, isSameTool, overlaid } from "../../calibration/model/tool-and-cut.js";
import { InputError } from "../../calibration/input-error.js";
import { cutAsStudied } from "../../calibration/model/noted-cut.js";
import { changedFactors } from "../../calibration/model/factors.js";
import { formatAxes, type Frame, parseAxes } from "../../calibration/model/axes.js";
import {
  type CompleteStudy,
  studySchema,
  type Study,
  type ProjectStudy,
  type ProjectStudyRun,
} from "../../calibration/study.js";
import { say } from "../../calibration/phrase.js";
import { fieldName, parseInput } from "../../calibration/parse-input.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import { frameOfRun } from "../presentation/run-frame.js";
import type { Run } from "../contract/project.js";
import type { Job } from "../runtime/job.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { withKnownModes } from "./known-modes.js";

/** The stored run behind each of a study's runs; undefined for a file or typed means. */
export type StoredRuns = (Run | undefined)[];

export function findStoredRuns(study: ProjectStudy, job: Job): StoredRuns {
  return study.runs.map(({ id, run }) => {
    if (id !== undefined) return job.reader().run(id);
    return run === undefined ? undefined : job.reader().runNamed(run);
  });
}

function sharedTool(runs: Run[], ofProgram?: Tool): Tool {
  const known = runs.flatMap(({ name, conditions: { tool } }) => (tool ? [{ name, tool }] : []));
  if (known.length === 0 && ofProgram) return ofProgram;
  if (known.length === 0)
    throw new InputError('The tool is missing. Give the study a "tool": its shape, diameter and flutes.');
  const [first] = known;
  const other = known.find(({ tool }) => !isSameTool(tool, first.tool));
  if (!other) return first.tool;
  throw new InputError(
    say`"${first.name}" and "${other.name}" were cut with different tools: ${toolPhrase(first.tool)}, and
      ${toolPhrase(other.tool)}. Coefficients belong to one tool, so leave out the runs of the other.`,
  );
}

function sharedAxes(runs: Run[]): string {
  const mappings = runs.map(({ axes }) => formatAxes(parseAxes(axes)));
  const other = mappings.findIndex((axes) => axes !== mappings[0]);
  if (other < 0) return mappings[0] ?? "x,y,z";
  throw new InputError(
    `"${runs[0].name}" and "${runs[other].name}" have different axes: ${mappings[0]} and ${mappings[other]}. ` +
      "If the dynamometer was not moved between them, set the study's axes. Otherwise calibrate them apart.",
  );
}

function sharedFrame(runs: Run[]): Frame | undefined {
  const frames = runs.map(frameOfRun);
  const other = frames.findIndex((frame) => frame !== frames[0]);
  if (other < 0) return frames[0] === "spindle" ? undefined : frames[0];
  throw new InputError(
    `"${runs[0].name}" and "${runs[other].name}" were measured in different frames: ${frames[0]} and ${frames[other]}. ` +
      "Correct the wrong one, or calibrate them apart.",
  );
}

/** Writes out what the stored runs supply where the study is silent: tool, material, axes, frame, cut, factors and name. */
export function completeStudy(study: ProjectStudy, stored: StoredRuns): CompleteStudy {
  const used = stored.flatMap((run, i) => (run && study.runs[i].role !== "excluded" ? [run] : []));
  const { $schema: _schema, cut, ...settings } = study;
  const tool = study.tool ?? sharedTool(used, Object.values(study.tools ?? {}).at(0));
  const runs = study.runs.map((entry, i): ProjectStudyRun => {
    const { run: _name, ...own } = entry;
    const run = stored[i];
    const name = entry.name ?? run?.name ?? basename(entry.file ?? entry.program ?? `Run ${i + 1}`);
    const ownCut = run && cutAsStudied(run.conditions, run.conditions.tool ? study.tool : tool, entry.rpm ?? cut?.rpm);
    const factors = changedFactors(run?.conditions.factors, entry.factors);
    const marks = { ...(factors && { factors }), ...(run && { id: run.id, simulated: run.simulated }) };
    return { ...overlaid(overlaid(ownCut, cut), own), name, ...marks };
  });
  return {
    ...settings,
    tool,
    material: study.material ?? used.find((run) => run.conditions.material)?.conditions.material,
    axes: study.axes ?? sharedAxes(used),
    frame: study.frame ?? sharedFrame(used),
    runs,
  };
}

/** The study as the mathematics wants it, checked as a whole. Errors name the run as well as the field. */
export function plainStudy(study: CompleteStudy, what = "The study"): Study {
  const runs = study.runs.map(({ id, ...run }) => (id === undefined ? run : { ...run, run: run.name }));
  for (const key of ["rpm", "feed", "depth"] as const) {
    const lacking = runs.flatMap((run, i) => (run[key] === undefined && !run.program ? [i] : []));
    if (lacking.length === 0) continue;
    const others = lacking.length > 1 ? `, as it is for ${lacking.length - 1} more` : "";
    throw new InputError(
      `The ${key} of "${runs[lacking[0]].name}" (runs[${lacking[0]}].${key}) is missing${others}. ` +
        "Give it with the run, or in the cut that the runs share.",
    );
  }
  const nameOf: typeof fieldName = (path) =>
    path[0] === "runs" && typeof path[1] === "number"
      ? `${fieldName(path)} ("${runs[path[1]].name}")`
      : fieldName(path);
  return parseInput(studySchema, { ...study, runs }, what, nameOf);
}

/** A study file with every run named and its cut written out. No recording is read. */
export function loadStudy(path: string, job: Job): Study {
  const study = readStudyFile(path);
  const complete = completeStudy(study, findStoredRuns(study, job));
  return plainStudy(study.fit?.bending ? withKnownModes(complete, job) : complete, basename(path));
}
