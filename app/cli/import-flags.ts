// What the flags of `import` mean. A flag wins over a study file, and that over a run's name.
import { type Conditions, conditionsSchema } from "../../calibration/model/conditions.js";
import { changedFactors, type FactorChange } from "../../calibration/model/factors.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { InputError } from "../../calibration/input-error.js";
import { formatAxes, type Frame, parseAxes } from "../../calibration/model/axes.js";
import { parseInput } from "../../calibration/parse-input.js";
import { changedCut, type NotedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { cutFromName } from "../presentation/conditions-from-name.js";
import type { ImportSource } from "../contract/import.js";
import type { ReadOptions } from "../../calibration/read-options.js";
import { readOptionsFrom } from "./read-flags.js";

export interface ImportFlags extends ReadOptions, NotedCut, Partial<Tool> {
  name?: string;
  material?: string;
  factor?: FactorChange;
  axes?: string;
  frame?: Frame;
  guess: boolean;
}

function given<Flags, Key extends keyof Flags>(flags: Flags, ...keys: Key[]): Partial<Pick<Flags, Key>> {
  return Object.fromEntries(
    keys.flatMap((key) => (flags[key] === undefined ? [] : [[key, flags[key]]])),
  ) as Partial<Flags>;
}

/** Checks the flags before any file is read. */
export function applyFlags(sources: ImportSource[], flags: ImportFlags): ImportSource[] {
  if (flags.name !== undefined && (sources.length > 1 || flags.name.trim() === "")) {
    throw new InputError("--name takes a name for a single file. Leave it out to name each run after its file.");
  }
  const options = readOptionsFrom(flags);
  const axes = flags.axes === undefined ? undefined : formatAxes(parseAxes(flags.axes));
  const tool = given(flags, "shape", "diameter", "flutes", "helix", "cornerRadius", "leadAngle");
  const cut = given(
    flags,
    "rpm",
    "feed",
    "tableFeed",
    "depth",
    "width",
    "stepover",
    "direction",
    "offset",
    "lead",
    "tilt",
  );
  return sources.map(({ conditions: known, ...source }) => {
    const setup = {
      tool: Object.keys(tool).length > 0 ? { shape: "flat", ...known?.tool, ...tool } : known?.tool,
      frame: flags.frame ?? known?.frame,
      material: flags.material ?? known?.material,
      factors: changedFactors(known?.factors, flags.factor),
    };
    const noted = changedCut(notedCut(known ?? {}), cut);
    return {
      ...source,
      name: flags.name?.trim() ?? source.name,
      options: { ...source.options, ...options },
      axes: axes ?? source.axes,
      conditions: withNotedCut(parseInput(conditionsSchema, setup, "A flag"), noted),
    };
  });
}

/** Fills in from a run's name what nothing else has said. A complete cut with no width is a slot, and stays one. */
export function conditionsFor(runName: string, { conditions = {} }: ImportSource, { guess }: ImportFlags): Conditions {
  const { cut = {} } = conditions;
  if (!guess || (cut.rpm && cut.feed && cut.depth)) return conditions;
  return withNotedCut(conditions, changedCut(cutFromName(runName), notedCut(conditions)));
}
