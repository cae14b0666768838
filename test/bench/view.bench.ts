// How long the app takes to serve a plot of a stored run, for 100 million samples against one million.
//
// Both runs have three channels of 16-bit counts and lie in one project. Each view is a `runs.view` request to the
// running server, 1366 pixels wide, timed until its answer is decoded. The spans go from the whole run down to 100
// samples in steps of √2, which passes close below every switch between pyramid levels, where a view costs most. Each
// span is asked at 7 different places, taking turns between the runs, and its median counts. A run's figure is that of
// its slowest span. The file was just written, so the system has it cached.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Envelope, Run } from "../../app/contract/project.js";
import { fromWire, toWire } from "../../app/contract/wire.js";
import { startApp } from "../../app/server/server.js";
import { ProjectWriter } from "../../native-bridge/store/project-writer.js";
import { diagonalScaling } from "../../native-bridge/store/scaling.js";
import type { Figure } from "./figure.js";

const WIDTH = 1366;
const PLACES = 7;
const MILLION = 1_000_000;

function storeRun(writer: ProjectWriter, millions: number): Run {
  const id = writer.beginRun({
    ...{ name: `${millions} million`, source: "recorded", origin: "benchmark", simulated: true, rate: 100_000 },
    channels: (["x", "y", "z"] as const).map((role) => ({ name: `F${role}`, unit: "N", role })),
    scaling: diagonalScaling([0.1, 0.1, 0.1]),
  });
  const counts = [3, 5, 7].map((period) =>
    new Float64Array(MILLION).map((_, i) => Math.round(9000 * Math.sin(i / period))),
  );
  for (let i = 0; i < millions; i++) writer.append(id, counts);
  return writer.finishRun(id, "complete");
}

async function timeView(appUrl: URL, { id }: Run, from: number, span: number): Promise<number> {
  const start = performance.now();
  const body = toWire({ id, from, to: from + span, width: WIDTH });
  const response = await fetch(`${appUrl.origin}/api/runs.view${appUrl.search}`, { method: "POST", body });
  const { result } = fromWire(await response.text()) as { result: Envelope };
  if (result.max[2].length < Math.min(span, WIDTH)) throw new Error(`A view of ${span} samples has too few points.`);
  return performance.now() - start;
}

export default async function viewBenchmark(): Promise<Figure[]> {
  const home = mkdtempSync(join(tmpdir(), "millforce-bench-"));
  const projectPath = join(home, "long.millforce");
  const writer = new ProjectWriter(projectPath, { create: true });
  const runs = [storeRun(writer, 1), storeRun(writer, 100)];
  writer.close();
  const app = await startApp({ home, projectPath });
  try {
    const url = new URL(app.url);
    for (let i = 0; i < 30; i++) await timeView(url, runs[0], 0, MILLION >> (i % 10));
    const slowest = runs.map(() => ({ ms: 0, span: 0 }));
    for (let exact = runs[1].samples; exact >= 100; exact /= Math.SQRT2) {
      const spans = runs.map(({ samples }) => Math.min(samples, Math.round(exact)));
      const times = runs.map((): number[] => []);
      for (let place = 0; place < PLACES; place++) {
        for (const [i, run] of runs.entries()) {
          times[i].push(
            await timeView(url, run, Math.floor(((run.samples - spans[i]) * place) / (PLACES - 1)), spans[i]),
          );
        }
      }
      times.forEach((all, i) => {
        const ms = all.sort((a, b) => a - b)[PLACES >> 1];
        if (ms > slowest[i].ms) slowest[i] = { ms, span: spans[i] };
      });
    }
    const [short, long] = slowest;
    return [
      {
        name: "Slowest view of 100 million samples",
        value: long.ms,
        unit: "ms",
        atMost: 100,
        detail: `a span of ${long.span} samples`,
      },
      {
        name: "Against the slowest view of one million",
        value: long.ms / short.ms,
        unit: "×",
        atMost: 2,
        detail: `${long.ms.toFixed(1)} ms against ${short.ms.toFixed(1)} ms`,
      },
    ];
  } finally {
    await app.close();
    rmSync(home, { recursive: true, force: true });
  }
}
