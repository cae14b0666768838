import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { cutSchema } from "../../../calibration/model/tool-and-cut.js";
import { InputError } from "../../../calibration/input-error.js";
import { parseInput } from "../../../calibration/parse-input.js";

import type { Warning } from "../../../calibration/warnings.js";
import { type Batch, compareNames, type ImportSource, mayMatterToImport, sourceSchema } from "../../contract/import.js";
import { readOptionsSchema } from "../../contract/read-options.js";
import type { StudyFile } from "../../contract/study-file.js";
import { CONDITIONS_SUFFIX } from "../export/csv.js";
import { aboutFile } from "../../formats/recording-file.js";
import { decodeText } from "../../formats/text/line-reader.js";
import { readStudyFile } from "../../formats/study/study-file.js";

const MAX_FILES = 5000;
const MAX_JSON_BYTES = 8 << 20;

const isJson = (path: string): boolean => /\.json$/i.test(path);
const stem = (path: string): string => path.replace(/\.\w+$/, "").toLowerCase();

function* filesIn(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true }).sort((a, b) => compareNames(a.name, b.name))) {
    if (entry.isDirectory() && !entry.name.startsWith(".")) yield* filesIn(join(folder, entry.name));
    else if (mayMatterToImport(entry.name)) yield join(folder, entry.name);
  }
}

function listFiles(paths: string[]): string[] {
  const files = new Set<string>();
  for (const path of paths.map((given) => resolve(given))) {
    try {
      for (const file of statSync(path, { throwIfNoEntry: false })?.isDirectory() ? filesIn(path) : [path]) {
        if (files.add(file).size > MAX_FILES)
          throw new InputError(`That makes over ${MAX_FILES} files. Import them in parts.`);
      }
    } catch (error) {
      throw aboutFile(basename(path), error);
    }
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
    warnings.push({ code: "left-out", message: `${basename(path)} was not used. ${(error as Error).message}` });
    return undefined;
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

/** What the study says of the file at `path`: one source for each of its tables that the study names. */
function sourcesFromStudy({ runs, tool, cut: shared, material, axes }: StudyFile, path: string): ImportSource[] {
  const uses = runs.filter(({ file }) => file === path);
  return [...new Set(uses.map(({ table }) => table))].map((table) => {
    const [run, ...others] = uses.filter((use) => use.table === table);
    // Several windows of one recording are several cuts, and it has only what they share.
    const own = others.length === 0 ? run : undefined;
    const cut = cutSchema
      .partial()
      .strip()
      .parse({ ...shared, ...own });
    const options = readOptionsSchema.strip().parse(run);
    return {
      path,
      options,
      name: own?.name?.trim() || undefined,
      conditions: { tool, cut, material },
      axes,
      simulated: run.simulated,
    };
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

  // DynoWare leaves its own files, and the settings of a short export, beside the export itself.
  const accompanies = (path: string): boolean => /(\.dwd|\.cfg|_hdr\.\w+)$/i.test(path);
  const exported = new Set(files.filter((path) => !accompanies(path)).map(stem));
  const sources = files
    .filter((path) => !isJson(path) && !(accompanies(path) && exported.has(stem(path).replace(/_hdr$/, ""))))
    .flatMap((path) => {
      const described = studies.map((study) => sourcesFromStudy(study, path));
      return described.find((found) => found.length > 0) ?? [{ path, options: {}, ...exportedWith(path, warnings) }];
    });
  if (sources.length > 0) return { sources, warnings };
  throw new InputError(
    "There is no recording to import. Choose CSV or text files, .lvm, .tdms, .mat or .xlsx, or their folder.",
  );
}
