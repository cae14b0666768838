// Tap tests in the layouts of real labs' programs, with our own numbers. Each has its line in fixtures/expected.json.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { commandJson, runCommand } from "../../support/command-here.js";
import { scratchFolder } from "../../support/scratch.js";

type Mode = Record<"frequency" | "damping" | "stiffness", number> & { reversed?: true };
interface Expectation {
  flags: string[];
  /** Those that move with the blow, to the share `within`. */
  modes?: Mode[];
  within?: number;
  /** In s. */
  delay?: number;
  warns: string[];
}

const FOLDER = join(import.meta.dirname, "fixtures");
const ENTRIES = Object.entries<Expectation>(JSON.parse(readFileSync(join(FOLDER, "expected.json"), "utf8")));

it("every tap input has its expectation", () => {
  expect([...ENTRIES.map(([name]) => name), "expected.json"].sort()).toEqual(readdirSync(FOLDER).sort());
});

it.each(ENTRIES)("%s is fitted right", async (name, { flags, modes, within = 0.02, delay = 0, warns }) => {
  const found = await commandJson("tap", join(FOLDER, name), ...flags);
  const near = (value: number, share = within) => expect.toSatisfy((each) => Math.abs(each / value - 1) < share);
  expect(found.warnings.map(({ code }) => code)).toEqual(warns);
  expect(1e6 * found.delay).toBeCloseTo(1e6 * delay, 0);
  if (!modes) return;
  expect(found.modes.filter(({ reversed }: Mode) => !reversed)).toMatchObject(
    modes.map((mode) => ({
      frequency: near(mode.frequency, 0.02),
      damping: near(mode.damping),
      stiffness: near(mode.stiffness, 0.02),
    })),
  );
});

it("the command and its report tell of the delay", async () => {
  const report = join(scratchFolder(), "tap.html");
  const { stdout } = await runCommand("tap", join(FOLDER, "tap-late-750us.csv"), "--report", report);
  for (const text of [stdout, readFileSync(report, "utf8")]) expect(text).toContain("750 µs behind");
});
