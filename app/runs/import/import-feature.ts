import type { importCalls } from "../../contract/import.js";
import type { EngineContext, Feature } from "../../runtime/feature.js";
import type * as importJobs from "./import-jobs.js";
import { READ_EXTENSIONS } from "../../formats/index.js";

export function importFeature({ jobs, transfers }: EngineContext): Feature<typeof importCalls> {
  const worker = jobs.of<typeof importJobs>("app/runs/import/import-jobs.js");
  return {
    handlers: {
      "import.extensions": () => READ_EXTENSIONS,
      "import.gather": worker.gather,
      "import.preview": worker.preview,
      "import.file": worker.storeFile,
      "import.discard": ({ batch }) => transfers.discard(batch),
    },
  };
}
