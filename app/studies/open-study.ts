import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { InputError } from "../../calibration/input-error.js";
import { changedFactors } from "../../calibration/model/factors.js";
import { cutAsStudied } from "../../calibration/model/noted-cut.js";
import { type Cut, overlaid } from "../../calibration/model/tool-and-cut.js";
import { withoutCopies } from "../../calibration/overrides.js";
import { mergedCut, type ProjectStudy, type ProjectStudyRun } from "../../calibration/study.js";
import type { Run } from "../contract/project.js";
import type { Job } from "../runtime/job.js";
import { storeFile } from "../runs/import/store-file.js";
import { readExportedRun } from "../formats/csv/exported-run.js";
import { readStudyFile } from "../formats/study/study-file.js";
import { sourceOfRun } from "../runs/import/gather.js";

/** What an entry must say for its stored run to be taken as cut like this. */
function differences(cut: Partial<Cut>, { conditions }: Run, { tool }: ProjectStudy): Partial<Cut> {
  const own = cutAsStudied(conditions, tool, cut.rpm);
  // An entry that is silent would leave the run its own width, offset, overhang and lean.
  const slot: Partial<Cut> = {
    width: (own.width ?? own.stepover) && tool?.diameter,
    direction: own.offset === undefined ? undefined : "down",
    tipOverhang: own.tipOverhang ? 0 : undefined,
    lead: own.lead ? 0 : undefined,
    tilt: own.tilt ? 0 : undefined,
  };
  const wanted = overlaid(slot, cut);
  const held = overlaid(own, { rpm: conditions.cut?.rpm });
  return Object.fromEntries(Object.entries(wanted).filter(([key, value]) => value !== held[key as keyof Cut]));
}

/**
 * Turns a study's files and named runs into stored runs: all of them, or none. A file whose readings the project
 * holds already is not imported again. The study keeps only what its runs do not say themselves.
 */
export function adoptStudy(study: ProjectStudy, job: Job): ProjectStudy {
  const missing = study.runs.find(({ file }) => file !== undefined && !existsSync(file));
  if (missing) throw new InputError(`There is no file at ${missing.file}. Put it back there, and try again.`);
  const before = job.reader().runs();
  const entries = study.runs.map(({ run, ...entry }): ProjectStudyRun =>
    run === undefined ? entry : { ...entry, id: job.reader().runNamed(run).id },
  );
  const hasFiles = entries.some(({ file }) => file !== undefined);
  const imported: number[] = [];
  // Each serves one entry: two windows of one file are two cuts, with conditions of their own.
  const unused = new Set(before.map(({ id }) => id));
  // An exported file is one run, with the conditions that it had then, however many entries it has.
  const exported = new Map<string, Run>();
  try {
    const runs = entries.map((entry): ProjectStudyRun => {
      if (entry.file === undefined) return hasFiles ? overlaid(study.cut, entry) : entry;
      const changes = (run: Run): Partial<Cut> => differences(mergedCut(study, entry), run, study);
      const reuse = (twins: Run[]): Run | undefined => {
        const free = twins.filter(({ id }) => unused.has(id));
        return free.find((run) => Object.keys(changes(run)).length === 0) ?? free.at(0);
      };
      const described = sourceOfRun(study, entry, entry.file);
      const own = readExportedRun(entry.file);
      const store = (): Run => {
        const factors = changedFactors(entry.factors, own?.conditions.factors);
        const source = own ? { ...described, conditions: { ...own.conditions, factors }, axes: own.axes } : described;
        const stored = storeFile(source, job, { reuse });
        if (!unused.delete(stored[0].id)) imported.push(...stored.map(({ id }) => id));
        return stored[0];
      };
      const key = JSON.stringify([entry.file, described.options]);
      const run = exported.get(key) ?? store();
      if (own) exported.set(key, run);
      const { window, air, role, factors, program, gcode, stock, compensation } = entry;
      return {
        id: run.id,
        ...changes(run),
        window,
        air,
        role,
        factors,
        ...(program && { program, gcode, stock, compensation }),
      };
    });
    // Imported runs hold their own cuts by now, which a shared one would override.
    return withoutCopies({ ...study, cut: hasFiles ? undefined : study.cut, runs }, job.reader().runs());
  } catch (error) {
    if (imported.length > 0) job.writer().deleteRuns(imported);
    throw error;
  }
}

/** Reads the one study among uploaded files. Its recordings are sought among the others and nowhere else. */
export function readUploadedStudy(paths: string[]): ProjectStudy {
  // An exported CSV has its conditions beside it as "name.csv.json".
  const studies = paths.filter((path) => /(?<!\.csv)\.json$/i.test(path));
  if (studies.length !== 1) {
    const found = studies.length === 0 ? "None of these files is a study" : "Several of these files may be a study";
    throw new InputError(`${found}. Choose one .json file, together with the recordings that it names.`);
  }
  const missing = new Set<string>();
  const wantedAs = new Map<string, string>();
  const study = readStudyFile(studies[0], (file) => {
    const wanted = resolve(dirname(studies[0]), file);
    // A file dialog gives names without their folders, which will do while no two files share a name.
    const namesakes = paths.filter((path) => basename(path) === basename(file));
    const found = paths.includes(wanted) ? wanted : namesakes.length === 1 ? namesakes[0] : undefined;
    if (found === undefined || (wantedAs.get(found) ?? wanted) !== wanted) missing.add(file);
    else wantedAs.set(found, wanted);
    return found ?? wanted;
  });
  if (missing.size === 0) return study;
  throw new InputError(
    `${basename(studies[0])} needs ${[...missing].slice(0, 10).join(", ")}. ` +
      "Choose its recordings together with it, or a zip of its whole folder.",
  );
}
