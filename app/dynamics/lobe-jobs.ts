import { writeFileSync } from "node:fs";
import { linearLaw } from "../../calibration/model/force-law.js";
import type { Cut } from "../../calibration/model/tool-and-cut.js";
import type { ForceSource } from "../../calibration/prediction/planned-cut.js";
import { type CutStability, stabilityChart, stabilityOfCut } from "../../calibration/prediction/stability.js";
import type { CoefficientSet } from "../contract/studies.js";
import type { Lobes, LobesRequest, NamedSource, SavedTip } from "../contract/dynamics.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import { lobeReportHtml } from "../report/dynamics.js";
import type { Job } from "../runtime/job.js";
import { materialNamed } from "../runtime/materials.js";
import { isSimulatedTip, tipNamed, tipWarnings } from "../runtime/saved-dynamics.js";
import { setNamed } from "../runtime/saved-sets.js";
import { recordedCuts } from "./recorded-cuts.js";

export function sourceNamed(source: NamedSource, job: Job): ForceSource {
  if ("set" in source) return { ...source, set: setNamed(job.reader(), source.set) };
  if ("material" in source) return { material: materialNamed(job.reader(), source.material) };
  return { law: linearLaw(source.coefficients, source.conventions) };
}

export interface LobeWork extends Omit<LobesRequest, "source" | "tip"> {
  tip?: SavedTip;
  /** The workpiece, where the source does not name it. */
  material?: string;
}

export function lobesFrom(source: ForceSource, work: LobeWork, job: Job): Lobes {
  const { tool, cut, speeds, method, band, solved, tip } = work;
  const onProgress = (part: number): void => job.progress(part, solved ? "Finding the band" : "Solving");
  const chart = stabilityChart(source, work, speeds, toolPhrase, { method, band, solved, onProgress });
  const material =
    "set" in source
      ? (source.set as CoefficientSet).material
      : "material" in source
        ? source.material.name
        : work.material;
  const simulated = chart.simulated || isSimulatedTip(tip);
  return {
    ...chart,
    simulated,
    warnings: [...tipWarnings(tip, tool), ...chart.warnings],
    cuts: work.withCuts ? recordedCuts({ tool, cut, material, simulated }, job) : [],
  };
}

const savedTip = (name: string | undefined, job: Job): SavedTip | undefined =>
  name === undefined ? undefined : tipNamed(job.reader(), name);

function workOf({ source, tip, ...request }: LobesRequest, job: Job): [ForceSource, LobeWork] {
  return [sourceNamed(source, job), { ...request, tip: savedTip(tip, job) }];
}

export function chart(request: LobesRequest, job: Job): Lobes {
  return lobesFrom(...workOf(request, job), job);
}

export function report({ path, ...request }: LobesRequest & { path: string }, job: Job): void {
  const [source, work] = workOf(request, job);
  writeFileSync(path, lobeReportHtml(lobesFrom(source, work, job), source, work));
}

export function check(
  { source, tool, cut, toolTip, tip }: Pick<LobesRequest, "source" | "tool" | "toolTip" | "tip"> & { cut: Cut },
  job: Job,
): CutStability {
  const stability = stabilityOfCut(sourceNamed(source, job), tool, cut, toolTip);
  return { ...stability, warnings: [...stability.warnings, ...tipWarnings(savedTip(tip, job), tool)] };
}
