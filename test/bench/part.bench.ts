// `millforce program` on NIST's plate, a real program of seven tools, in a process of its own and with its start.
//
// The baseline is the time that the program's feed moves take on a machine. Ten times the path is ten such plates side by
// side on one block, so that each is cut in full. The program lies among the real measurements.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PLATE } from "../app/programs/plate.js";
import { referenceData } from "../support/reference-data.js";
import { type Figure, peakIn, REPORT_PEAK } from "./figure.js";

const CLI = join(import.meta.dirname, "../../dist/app/cli/millforce.js");
/** mm from one plate to the next, and the seconds of one plate's feed moves by rs274. */
const [PITCH, CUTTING] = [90, 650];

function simulate(folder: string, body: string, plates: number) {
  // In inches, as the program is.
  const calls = Array.from({ length: plates }, (_, i) => `G20 G90 G54 G52 Y${(i * PITCH) / 25.4}\nM98 P1\n`);
  writeFileSync(join(folder, "plates.nc"), `${calls.join("")}M30\nO1\n${body}`);
  const stock = { from: PLATE.stock.from, to: PLATE.stock.to.with(1, (plates - 1) * PITCH) };
  const coefficients = { Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 };
  const study = join(folder, "study.json");
  writeFileSync(study, JSON.stringify({ tools: PLATE.tools, coefficients, runs: [{ program: "plates.nc", stock }] }));
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_PEAK, CLI, "program", study], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return { seconds: (performance.now() - start) / 1000, peak: peakIn(stderr) };
}

export default async function part(): Promise<Figure[]> {
  const skip = (reason?: unknown): never => {
    throw new Error(String(reason));
  };
  const text = readFileSync(referenceData({ skip }, "programs", "mastercam-plate.nc"), "latin1");
  const body = text.replace(/^O0000.*/m, "").replace("M30", "M99");
  const folder = mkdtempSync(join(tmpdir(), "millforce-"));
  try {
    const [one, ten] = [1, 10].map((plates) => simulate(folder, body, plates));
    const took = `${one.seconds.toFixed(1)} s`;
    return [
      {
        name: "The plate simulated against cutting it",
        value: CUTTING / one.seconds,
        unit: "times as fast",
        atLeast: 50,
        detail: `${took} against ${CUTTING} s`,
      },
      {
        name: "Peak memory for the plate",
        value: one.peak,
        unit: "MB",
        atMost: 500,
        detail: `${ten.peak.toFixed(0)} MB for ten`,
      },
      {
        name: "Ten plates against one",
        value: ten.seconds / one.seconds,
        unit: "times as long",
        atMost: 12,
        detail: `${ten.seconds.toFixed(1)} s against ${took}`,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
