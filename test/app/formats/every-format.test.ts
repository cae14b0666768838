// What holds for every format. A reader is tried on the file `sample.*` in its folder, and on what its writer writes.
// That file holds eight samples at 1000 Hz. Counted from i = 0, they are Fx = i + 0.5, Fy = −1 − i and Fz = 100 + i in N.
import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../../../app/formats/index.js";
import { readSignalFile } from "../../../app/formats/reading/signal-file.js";
import { exportRun } from "../../../app/runs/export/export-jobs.js";
import { gather } from "../../../app/runs/import/gather.js";
import { withJob } from "../../../app/runtime/job.js";
import { InputError } from "../../../calibration/input-error.js";
import { newRun, projectWith } from "../../support/runs.js";
import { scratchFolder } from "../../support/scratch.js";
import { expectToSurviveDamage } from "./reader-checks.js";
import { saved } from "./text-file.js";

const FOLDER = join(import.meta.dirname, "../../../app/formats");
const RATE = 1000;
const FORCES = [(i) => i + 0.5, (i) => -1 - i, (i) => 100 + i].map((force) =>
  Array.from({ length: 8 }, (_, i) => force(i)),
);

function read(path: string) {
  const { signal, warnings } = readSignalFile(path);
  return { rate: signal.rate, forces: signal.forces.map((force) => force && [...force]), warnings };
}

const LISTED = FORMATS.flatMap((format) => format.extensions.slice(0, 1).map((first) => [first, format] as const));

describe.for(LISTED)("%s", ([extension, format]) => {
  const { reader, writer } = format;

  async function exported() {
    const projectPath = projectWith([newRun("cut", { rate: RATE }), FORCES]);
    const output = join(scratchFolder(), `cut.${extension}`);
    await withJob({ projectPath }, (job) => exportRun({ run: "cut", output }, job));
    return output;
  }

  async function sample() {
    const files = readdirSync(FOLDER, { recursive: true, encoding: "utf8" });
    const own = files.find((file) => basename(file) === `sample.${extension}`);
    if (!own && !writer) throw new Error(`Put a sample.${extension} in the format's folder.`);
    return readFileSync(own ? join(FOLDER, own) : await exported());
  }

  if (writer) {
    it("is written by an export of its name, and read back if it has a reader", async () => {
      const output = await exported();
      expect(readFileSync(output).length).toBeGreaterThan(100);
      if (reader) expect(read(output)).toEqual({ rate: RATE, forces: FORCES, warnings: [] });
    });
  }
  if (!reader) return;

  it("is found in a folder and read, under each of its extensions", async () => {
    const [bytes, folder] = [await sample(), scratchFolder()];
    const paths = format.extensions.map((each, i) => saved(bytes, `${i}.${each.toUpperCase()}`, folder));
    expect(gather({ paths: [folder] }).sources.map(({ path }) => path)).toEqual(paths);
    for (const path of paths) expect(read(path)).toEqual({ rate: RATE, forces: FORCES, warnings: [] });
  });

  it("cut short at any byte, is refused or gives the start of its samples", async () => {
    const [bytes, folder] = [await sample(), scratchFolder()];
    let refused = 0;
    for (let end = 0; end < bytes.length; end += Math.ceil(bytes.length / 400)) {
      let found;
      try {
        found = read(saved(bytes.subarray(0, end), `cut.${extension}`, folder));
      } catch (error) {
        expect(error, `${end} bytes`).toBeInstanceOf(InputError);
        refused++;
      }
      // Text that ends within its last number looks like text that only lacks its last line end.
      const sure = (force: number[]) => (isUtf8(bytes) && !bytes.includes(0) ? force.slice(0, -1) : force);
      found?.forces.forEach((force, axis) =>
        sure(force ?? []).forEach((value, i) => expect([FORCES[axis][i], NaN], `${end} bytes`).toContainEqual(value)),
      );
    }
    expect(refused).toBeGreaterThan(0);
  });

  it("when damaged, never crashes or hangs its reader", async () => expectToSurviveDamage(reader.read, await sample()));
});
