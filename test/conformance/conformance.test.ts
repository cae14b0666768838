import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandJson } from "../support/command-here.js";
import { imported, recorded } from "./runs.js";

interface Expectation {
  flags: string[];
  samples: number;
  lost: number;
  rate: number;
  means: (number | null)[];
  within?: number;
  warns?: string;
  command?: string;
  channels?: string[];
  cut?: Record<string, number>;
  tests?: number;
}

const FOLDER = join(import.meta.dirname, "fixtures");
const ENTRIES = Object.entries<Expectation>(JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8")));

function meanOf(values: Float64Array | null) {
  const good = values?.filter(Number.isFinite);
  return good ? good.reduce((sum, value) => sum + value, 0) / good.length : null;
}

function check(
  run: Awaited<ReturnType<typeof imported>>,
  { samples, lost, rate, means, within = 0.001, warns, channels, cut = {} }: Expectation,
) {
  expect(run).toMatchObject({ samples, lost, status: "complete" });
  expect(Math.abs(run.rate / rate - 1)).toBeLessThanOrEqual(0.002);
  const near = (mean: number | null, axis: number) =>
    mean !== null && Math.abs(mean / means[axis]! - 1) <= within ? means[axis] : mean;
  expect(run.forces.map(meanOf).map(near)).toEqual(means);
  if (warns) expect(run.codes).toContain(warns);
  if (channels) expect(run.channels.map(({ name }) => name)).toEqual(channels);
  for (const [key, value] of Object.entries(cut))
    expect(run.conditions.cut).toHaveProperty(key, expect.closeTo(value, 9));
}

it("every input has its expectation", () => {
  const inputs = readdirSync(FOLDER).filter((name) => !["README.md", "expected.json"].includes(name));
  expect(ENTRIES.map(([name]) => name).sort()).toEqual(inputs.sort());
});

const given = (command?: string) => ENTRIES.filter(([name, it]) => it.command === command && !name.endsWith(".stream"));

it.each(given("inspect"))("%s is inspected right", async (name, { samples, lost, rate, means, channels }) => {
  expect(await commandJson("inspect", join(FOLDER, name))).toMatchObject({
    ...{ samples, lost, rate },
    channels: channels!.map((name, i) => ({ name, mean: expect.closeTo(means[i]!, 3) })),
  });
});

it.each(given("material reduce"))("%s is reduced", async (name, { tests, warns }) => {
  for (const flags of [[], ["--edge-forces"]]) {
    const reduced = await commandJson("material", "reduce", join(FOLDER, name), ...flags);
    expect(reduced).toMatchObject({ tests: { length: tests }, warnings: [{ code: warns }] });
  }
});

it("catman's trailer and its time channel give no warning", async () => {
  expect(await imported(join(FOLDER, "catman-single-step.bin"), [])).toMatchObject({ rate: 4800, codes: [] });
});

it.each(given())("%s imports right", async (name, expected) => {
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
