import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { imported, recorded } from "./runs.js";

interface Expectation {
  flags: string[];
  samples: number;
  lost: number;
  rate: number;
  means: (number | null)[];
  within?: number;
  warns?: string;
}

const FOLDER = join(import.meta.dirname, "fixtures");
const ENTRIES = Object.entries<Expectation>(JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8")));

function meanOf(values: Float64Array | null) {
  const good = values?.filter(Number.isFinite);
  return good ? good.reduce((sum, value) => sum + value, 0) / good.length : null;
}

function check(
  run: Awaited<ReturnType<typeof imported>>,
  { samples, lost, rate, means, within = 0.001, warns }: Expectation,
) {
  expect(run).toMatchObject({ samples, lost, status: "complete" });
  expect(Math.abs(run.rate / rate - 1)).toBeLessThanOrEqual(0.002);
  const near = (mean: number | null, axis: number) =>
    mean !== null && Math.abs(mean / means[axis]! - 1) <= within ? means[axis] : mean;
  expect(run.forces.map(meanOf).map(near)).toEqual(means);
  if (warns) expect(run.codes).toContain(warns);
}

it("every input has its expectation", () => {
  const inputs = readdirSync(FOLDER).filter((name) => !["README.md", "expected.json"].includes(name));
  expect(ENTRIES.map(([name]) => name).sort()).toEqual(inputs.sort());
});

it.each(ENTRIES.filter(([name]) => !name.endsWith(".stream")))("%s imports right", async (name, expected) => {
  check(await imported(join(FOLDER, name), expected.flags), expected);
});

describe.skipIf(process.platform === "win32")("a stream", () => {
  it.each(ENTRIES.filter(([name]) => name.endsWith(".stream")))(
    "%s records right, and gives the same run as a file",
    async (name, expected) => {
      const live = await recorded(readFileSync(join(FOLDER, name)), expected.flags);
      check(live, expected);
      const readingFlags = expected.flags.filter((_, i, all) =>
        ["--rate", "--columns", "--scale"].includes(all[i & ~1]),
      );
      const file = await imported(join(FOLDER, name), readingFlags);
      check(file, expected);
      expect(file.forces).toEqual(live.forces);
    },
  );
});
