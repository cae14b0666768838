import { join } from "node:path";
import { expect, it } from "vitest";
import { openProject } from "../../../app/io.js";
import { commandJson } from "../../support/command-here.js";
import { scratchFolder } from "../../support/scratch.js";

it.each([
  ["windaq-hires.WDH", 1000, [-60.0361, 140.0415, 34.9958], []],
  ["catman-binary.bin", 1000, [-59.9266, 139.9781, 35.076], []],
  ["uff58-time-history.uff", 10000, [-59.9773, 139.9864, 35.024], []],
  ["dynoware3", 25000, [-60.0109, 140.022, 34.8936], ["sample-count"]],
])("%s imports right", async (name, rate, means, codes) => {
  const path = join(scratchFolder(), "lab.millforce");
  await commandJson("import", join(import.meta.dirname, "fixtures", name), "--project", path);
  const project = openProject(path);
  try {
    const runs = project.runs();
    expect(runs).toMatchObject([{ samples: 300, lost: 0, rate, warnings: codes.map((code) => ({ code })) }]);
    const { x, y, z } = project.samples(runs[0]);
    const found = [x, y, z].map((force) => force!.reduce((sum, value) => sum + value) / 300);
    expect(found).toEqual(means.map((mean) => expect.closeTo(mean, 3)));
  } finally {
    project.close();
  }
});
