// Campaigns of 48 and of 480 stored runs, each a simulated slot of 2.3 s at 2.5 kHz: four feeds, three hardnesses and two
// coolants, repeated. Each time runs from the project to the whole result with its verdicts, with no analysis kept from
// before. Regrouping then fits the same runs another way, and counts the recordings that it reads.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { withJob } from "../../app/runtime/job.js";
import { calibrate } from "../../app/studies/study-jobs.js";
import type { FitSettings } from "../../calibration/index.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { storedCut } from "../app/studies/studies.js";
import { design, shuffled } from "../calibration/fit/typed-campaign.js";
import type { Figure } from "./figure.js";

function projectOf(folder: string, count: number) {
  const projectPath = join(mkdtempSync(join(folder, "runs-")), "campaign.millforce");
  const writer = new ProjectWriter(projectPath, { create: true });
  const cuts = shuffled(
    design({ feed: [0.04, 0.07, 0.1, 0.13], hardness: [30, 40, 50], coolant: ["dry", "mql"] }, count / 24),
  );
  const runs = cuts.map(({ feed, factors }, i) => {
    const [run, forces] = storedCut(feed!, { name: `Cut ${i + 1}` });
    const id = writer.beginRun({ ...run, conditions: { ...run.conditions, factors } });
    const strength = (Number(factors!.hardness) / 40) ** 0.5 * (1 + 0.01 * Math.sin(i * i));
    writer.append(
      id,
      forces.map((channel) => channel.map((force) => strength * force)),
    );
    writer.finishRun(id, "complete");
    return { id };
  });
  writer.close();
  return (fit: FitSettings) =>
    withJob({ projectPath }, (job) => {
      const reader = job.reader();
      const read = reader.readSignal.bind(reader);
      let reads = 0;
      reader.readSignal = (...input) => (reads++, read(...input));
      const start = performance.now();
      calibrate({ study: { fit, runs } }, job);
      return { seconds: (performance.now() - start) / 1000, reads };
    });
}

export default async function campaign(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "millforce-bench-"));
  const figures: Figure[] = [];
  try {
    await projectOf(folder, 24)({ groupBy: ["coolant"], varyWith: ["hardness"] });
    for (const [name, fit] of [
      ["in groups with a function", { groupBy: ["coolant"], varyWith: ["hardness"] }],
      ["run by run", { groupBy: ["run"] }],
      ["all together", {}],
    ] satisfies [string, FitSettings][]) {
      const few = await projectOf(folder, 48)(fit);
      const fitMany = projectOf(folder, 480);
      const many = await fitMany(fit);
      const detail = `${many.seconds.toFixed(1)} s against ${few.seconds.toFixed(1)} s`;
      figures.push({
        name: `480 runs against 48, ${name}`,
        value: many.seconds / few.seconds,
        unit: "times the time",
        atMost: 12,
        detail,
      });
      if (figures.length > 1) continue;
      const { reads, seconds } = await fitMany({ groupBy: ["hardness"] });
      figures.push({
        name: "Recordings read again to regroup 480 runs",
        value: reads,
        unit: `of ${many.reads}`,
        atMost: 0,
        detail: `${seconds.toFixed(1)} s`,
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  return figures;
}
