import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { type Batch, type ImportSource, sourceSchema } from "../../contract/import.js";
import { compareNames, mayMatterToImport } from "../../presentation/file-names.js";
import { readOptionsOf } from "../../../calibration/read-options.js";
import { mergedCut, type ProjectStudy, type StudyRun } from "../../../calibration/study.js";
import { CONDITIONS_SUFFIX } from "../../formats/csv/write.js";
import { measurementNames } from "../../formats/csv/dynoware.js";
import { detectFormat } from "../../formats/reading/detect-format.js";
import { aboutFile } from "../../formats/table/about-file.js";
import { decodeText } from "../../formats/text/encoding.js";
import { readStudyFile } from "../../formats/study/study-file.js";
import { listExtensions, READ_EXTENSIONS } from "../../formats/index.js";
import { stem, withoutRepeatedExports } from "./repeated-exports.js";

const MAX_FILES = 5000;
const MAX_JSON_BYTES = 8 << 20;

const isJson = (path: string): boolean => /\.json$/i.test(path);

function* filesIn(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareNames(a.name, b.name))) {
    if (entry.isDirectory() && !entry.name.startsWith(".")) yield* filesIn(join(folder, entry.name));
    else if (mayMatterToImport(entry.name, READ_EXTENSIONS)) yield join(folder, entry.name);
  }
}

function listFiles(paths: string[]): string[] {
  const files = new Set<string>();
  for (const path of paths.map((given) => resolve(given))) {
    aboutFile(path, () => {
      for (const file of statSync(path, { throwIfNoEntry: false })?.isDirectory() ? filesIn(path) : [path]) {
        if (files.add(file).size > MAX_FILES)
          throw new InputError(`That makes over ${MAX_FILES} files. Import them in parts.`);
      }
    });
  }
  return [...files];
}

/** What `parse` makes of a JSON file that has this key. Other JSON files are none of our business. */
function readJson<Content>(
  path: string,
  key: string,
  parse: (text: string) => Content,
  warnings: Warning[],
): Content | undefined {
  try {
    if (statSync(path).size > MAX_JSON_BYTES) return undefined;
    const text = decodeText(readFileSync(path));
    return text.includes(`"${key}"`) ? parse(text) : undefined;
  } catch (error) {
    warnings.push(warning("left-out", `${basename(path)} was not used. ${(error as Error).message}`));
    return undefined;
  }
}

/** Many programs name their files .bin, as catman does. One of theirs among the recordings does not fail the import. */
function isStrayBinary(path: string, warnings: Warning[]): boolean {
  if (!/\.bin$/i.test(path)) return false;
  try {
    detectFormat(path);
    return false;
  } catch (error) {
    if (!(error instanceof InputError)) return false;
    warnings.push(warning("left-out", `${basename(path)} was not used. ${error.message}`));
    return true;
  }
}

/** What our own CSV export wrote beside the file. It also keeps a simulated run from passing for a real one. */
function exportedWith(path: string, warnings: Warning[]): Partial<ImportSource> | undefined {
  const beside = path + CONDITIONS_SUFFIX;
  const schema = sourceSchema.pick({ conditions: true, axes: true, simulated: true }).strip();
  return existsSync(beside)
    ? readJson(beside, "exportedBy", (text) => parseInput(schema, JSON.parse(text), "It"), warnings)
    : undefined;
}

/** A run's file with the study's conditions, which once it is imported are the stored run's own. */
export function sourceOfRun(
  { tool, material, axes, frame, ...study }: ProjectStudy,
  run: StudyRun,
  path: string,
): ImportSource {
  const conditions = { tool, cut: mergedCut(study, run), material, factors: run.factors, ...(frame && { frame }) };
  const name = run.name?.trim() || undefined;
  return { path, options: readOptionsOf(run), name, conditions, axes, simulated: run.simulated };
}

/** What the study says of the file at `path`: one source for each of its tables that the study names. */
function sourcesFromStudy(study: ProjectStudy, path: string): ImportSource[] {
  const uses = study.runs.filter(({ file }) => file === path);
  return [...new Set(uses.map(({ table }) => table))].map((table) => {
    const [run, ...others] = uses.filter((use) => use.table === table);
    // Several windows of one recording are several cuts, and it has only what they share.
    return sourceOfRun(study, others.length === 0 ? run : { ...readOptionsOf(run), simulated: run.simulated }, path);
  });
}

/** The recordings among files and folders. A study file among them gives its runs' conditions and reading options. */
export function gather({ paths }: { paths: string[] }): Batch {
  const files = listFiles(paths);
  const warnings: Warning[] = [];
  const studies = files
    .filter(isJson)
    .sort((a, b) => Number(basename(b) === "study.json") - Number(basename(a) === "study.json"))
    .flatMap((path) => readJson(path, "runs", () => readStudyFile(path), warnings) ?? []);

  // DynoWare and Dewesoft leave their own files, and DynoWare the settings of a short export, beside the export itself.
  const accompanies = (path: string): boolean => /(\.(dwd|cfg|d7d|dxd|dxz)|_hdr\.\w+)$/i.test(path);
  const exported = new Set(
    files
      .filter((path) => !accompanies(path))
      .map(stem)
      .flatMap(measurementNames),
  );
  const recordings = files
    .filter((path) => !isJson(path) && !(accompanies(path) && exported.has(stem(path).replace(/_hdr$/, ""))))
    .filter((path) => files.length === 1 || !isStrayBinary(path, warnings));
  // A study says itself which of the exports it means.
  const settings = studies.length > 0 ? [] : files.filter((path) => stem(path).endsWith("_hdr"));
  const sources = withoutRepeatedExports(recordings, settings, warnings).flatMap((path) => {
    const described = studies.map((study) => sourcesFromStudy(study, path));
    return described.find((found) => found.length > 0) ?? [{ path, options: {}, ...exportedWith(path, warnings) }];
  });
  if (sources.length > 0) return { sources, warnings };
  throw new InputError(
    `There is no recording to import. Choose ${listExtensions(READ_EXTENSIONS)} files, or their folder.`,
  );
}
