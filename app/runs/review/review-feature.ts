import type { reviewCalls } from "../../contract/review.js";
import type { EngineContext, Feature } from "../../runtime/feature.js";
import type * as revolutionJobs from "./revolution-jobs.js";
import type * as splitJob from "./split-job.js";
import type * as stretchJobs from "./stretch-jobs.js";
import type * as summaryJob from "./summary-job.js";

export function reviewFeature({ jobs }: EngineContext): Feature<typeof reviewCalls> {
  const stretch = jobs.of<typeof stretchJobs>("app/runs/review/stretch-jobs.js");
  const turning = jobs.of<typeof revolutionJobs>("app/runs/review/revolution-jobs.js");
  return {
    handlers: {
      "review.summary": jobs.of<typeof summaryJob>("app/runs/review/summary-job.js").summary,
      "review.view": stretch.view,
      "review.statistics": stretch.statistics,
      "review.spectra": stretch.spectra,
      "review.spectrogram": stretch.spectrogram,
      "review.revolutions": turning.revolutions,
      "review.toothPeaks": turning.toothPeaks,
      "review.split": jobs.of<typeof splitJob>("app/runs/review/split-job.js").split,
    },
  };
}
