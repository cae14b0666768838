// What the fit cannot see: runs that do not belong together, and a study that contradicts its stored runs.
import { cutAsStudied } from "../../calibration/model/noted-cut.js";
import { type Cut, cutSchema, isSameTool } from "../../calibration/model/tool-and-cut.js";
import { formatAxes, parseAxes } from "../../calibration/model/axes.js";
import { listed } from "../../calibration/verdict.js";
import { type Warning, warning } from "../../calibration/warnings.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import type { Run } from "../contract/project.js";
import type { ProjectStudyRun, CompleteStudy } from "../../calibration/study.js";
import { say } from "../../calibration/phrase.js";
import type { RunSource } from "../contract/studies.js";
import { readExportedRun } from "../formats/csv/exported-run.js";
import { rigSchema } from "../rig/rig.js";
import type { StoredRuns } from "./complete-study.js";

type UsedRun = ProjectStudyRun & { index: number; stored?: Pick<Run, "conditions" | "axes">; source: RunSource };

const namesOf = (runs: UsedRun[]): string => listed(runs.map(({ name }) => `"${name}"`));

function checkSimulated(runs: UsedRun[]): Warning[] {
  const simulated = runs.filter((run) => run.simulated);
  if (simulated.length === 0 || simulated.length === runs.length) return [];
  const message = `Simulated runs are mixed with real ones. Simulated: ${namesOf(simulated)}.`;
  return [warning("mixed-simulated", message)];
}

function checkTools(runs: UsedRun[], { tool }: CompleteStudy): Warning[] {
  const others = runs.filter(({ stored }) => stored?.conditions.tool && !isSameTool(stored.conditions.tool, tool));
  const own = others[0]?.stored?.conditions.tool;
  if (!own) return [];
  const message = say`The study's tool is ${toolPhrase(tool)}, but another is stored with ${namesOf(others)}:
    ${toolPhrase(own)}.`;
  return [warning("mixed-tools", message)];
}

function checkMaterials(runs: UsedRun[], study: CompleteStudy): Warning[] {
  const names = [study.material, ...runs.map(({ stored }) => stored?.conditions.material)];
  const distinct = new Map(names.flatMap((name) => (name?.trim() ? [[name.trim().toLowerCase(), name.trim()]] : [])));
  if (distinct.size < 2) return [];
  const message = `The study and its runs name different materials: ${[...distinct.values()].join(", ")}.`;
  return [warning("mixed-materials", message)];
}

function checkAxes(runs: UsedRun[], study: CompleteStudy): Warning[] {
  const own = new Set(runs.flatMap(({ stored }) => (stored?.axes ? [formatAxes(parseAxes(stored.axes))] : [])));
  if (own.size < 2) return [];
  const message = `The runs are stored with different axes, ${[...own].join(" and ")}, but the study gives all ${study.axes}.`;
  return [warning("mixed-axes", message)];
}

/** Scales may differ because the amplifier's range was changed. If weights corrected them, the older ones were wrong. */
function checkScales(runs: UsedRun[]): Warning[] {
  const recorded = runs.flatMap((run) => {
    const [rig, scales] = [rigSchema.safeParse(run.source.rig).data, run.source.scales?.join(", ")];
    return rig && scales ? [{ run, rig: rig.name, weighed: rig.weighed ?? "", scales }] : [];
  });
  for (const latest of recorded.toSorted((one, other) => other.weighed.localeCompare(one.weighed))) {
    const older = recorded.filter(
      ({ rig, weighed, scales }) => rig === latest.rig && weighed < latest.weighed && scales !== latest.scales,
    );
    if (older.length === 0) continue;
    const message =
      `Known weights corrected the scales of "${latest.rig}" after it recorded ${namesOf(older.map(({ run }) => run))}: ` +
      `${older[0].scales} there, against ${latest.scales} in "${latest.run.name}".`;
    return [warning("mixed-scales", message)];
  }
  return [];
}

function checkCuts(runs: UsedRun[], { tool }: CompleteStudy): Warning[] {
  // A feed that follows from the study's own flutes or speed contradicts nothing more than they do.
  const own = ({ stored, rpm }: UsedRun, key: keyof Cut): unknown =>
    stored && cutAsStudied(stored.conditions, tool, key === "rpm" ? undefined : rpm)[key];
  return cutSchema.keyof().options.flatMap((key) => {
    const others = runs.filter((run) => (own(run, key) ?? run[key]) !== run[key]);
    if (others.length === 0) return [];
    const [first] = others;
    const values = `${first[key] ?? "none"} against ${own(first, key)}`;
    const message = `The study's ${key} differs from the one stored with ${namesOf(others)}: ${values}.`;
    return [warning("conditions", message, { run: first.index })];
  });
}

function checkRepeats(runs: UsedRun[]): Warning[] {
  const recordings = runs.filter(({ id, file }) => id ?? file);
  const keys = recordings.map(({ id, file, table, columns, window }) =>
    JSON.stringify([id, file, table, columns, window]),
  );
  const repeats = recordings.filter((_, i) => keys.indexOf(keys[i]) < i);
  if (repeats.length === 0) return [];
  const message = `The same recording is used more than once: ${namesOf(repeats)}.`;
  return [warning("repeated-run", message, { run: repeats[0].index })];
}

/** An exported file speaks for the stored run that it was. */
export function checkMixture(study: CompleteStudy, stored: StoredRuns, sources: RunSource[]): Warning[] {
  const runs = study.runs
    .map((run, index) => ({
      ...run,
      index,
      stored: stored[index] ?? (run.file ? readExportedRun(run.file) : undefined),
      source: sources[index],
    }))
    .filter(({ role }) => role !== "excluded");
  const checks = [checkSimulated, checkTools, checkMaterials, checkAxes, checkScales, checkCuts, checkRepeats];
  return checks.flatMap((check) => check(runs, study));
}
