import { parse } from "node:path";
import type { partCalls, PartRequest } from "../contract/part.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import type * as partJobs from "./part-jobs.js";

const nameOf = ({ study }: PartRequest): string => parse(study.runs[0]?.program ?? "Part").name;

export function partFeature({ jobs, transfers }: EngineContext): Handlers<typeof partCalls> {
  const worker = jobs.of<typeof partJobs>("app/programs/part-jobs.js");
  return {
    "part.example": worker.example,
    "part.simulate": worker.simulate,
    "part.planProgram": worker.planProgram,
    "part.planRuns": worker.planRuns,
    "part.read": worker.read,
    "part.cut": worker.cut,
    "part.report": (request, control) =>
      transfers.offer(`${nameOf(request)} report.html`, (path) => worker.report({ ...request, path }, control)),
    "part.table": (request, control) =>
      transfers.offer(`${nameOf(request)} forces.csv`, (path) => worker.table({ ...request, path }, control)),
  };
}
