import { toolSchema } from "../../calibration/model/conditions.js";
import type { runCalls } from "../contract/project.js";
import type { EngineContext, Handlers } from "../runtime/feature.js";
import { forgetTool, saveTool, TOOL_KIND } from "../runtime/saved-dynamics.js";
import type * as runJobs from "./run-jobs.js";
import type { importCalls } from "../contract/import.js";
import type { reviewCalls } from "../contract/review.js";
import { READ_EXTENSIONS } from "../formats/index.js";
import type * as importJobs from "./import/import-jobs.js";
import type * as revolutionJobs from "./review/revolution-jobs.js";
import type * as splitJob from "./review/split-job.js";
import type * as stretchJobs from "./review/stretch-jobs.js";
import type * as summaryJob from "./review/summary-job.js";

type Calls = typeof runCalls & typeof importCalls & typeof reviewCalls;

export function runFeature({ project, jobs, transfers }: EngineContext): Handlers<Calls> {
  const worker = jobs.of<typeof runJobs>("app/runs/run-jobs.js");
  const stretch = jobs.of<typeof stretchJobs>("app/runs/review/stretch-jobs.js");
  const turning = jobs.of<typeof revolutionJobs>("app/runs/review/revolution-jobs.js");
  const importing = jobs.of<typeof importJobs>("app/runs/import/import-jobs.js");
  return {
    "runs.list": () => project.read.sharedRuns(),
    "runs.listDeleted": () => project.read.deletedRuns(),
    "runs.update": ({ changes }) => project.write.relabelRuns(changes),
    "runs.correctScales": worker.correctScales,
    "runs.repeated": worker.repeated,
    "runs.delete": ({ ids }) => project.write.deleteRuns(ids),
    "runs.restore": ({ ids }) => project.write.restoreRuns(ids),
    "runs.eraseDeleted": worker.eraseDeleted,
    "runs.view": worker.view,
    "tools.list": () =>
      project.read.documents(TOOL_KIND).flatMap(({ name, body }) => {
        const tool = toolSchema.safeParse(body).data;
        return tool ? [{ name, tool }] : [];
      }),
    "tools.save": ({ name, tool }) => saveTool(project, name, tool),
    "tools.delete": ({ name }) => forgetTool(project, name),
    "import.extensions": () => READ_EXTENSIONS,
    "import.gather": importing.gather,
    "import.preview": importing.preview,
    "import.lines": importing.lines,
    "import.file": importing.storeFile,
    "import.discard": ({ batch }) => transfers.discard(batch),
    "review.summary": jobs.of<typeof summaryJob>("app/runs/review/summary-job.js").summary,
    "review.view": stretch.view,
    "review.csv": ({ title, ...input }, control) =>
      transfers.offer(`${title}.csv`, (path) => stretch.csv({ ...input, path }, control)),
    "review.statistics": stretch.statistics,
    "review.spectra": stretch.spectra,
    "review.spectrogram": stretch.spectrogram,
    "review.revolutions": turning.revolutions,
    "review.toothPeaks": turning.toothPeaks,
    "review.split": jobs.of<typeof splitJob>("app/runs/review/split-job.js").split,
  };
}
