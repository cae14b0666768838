import { expect, it } from "vitest";
import { holdsCut } from "../../../../app/runs/review/holds-cut-job.js";
import { withJob } from "../../../../app/runtime/job.js";
import { labCase } from "../../../lab/lab.js";
import { newRun, projectWith } from "../../../support/runs.js";

it.each(["coolant", "reset-step", "rapid-bump", "micro"] as const)(
  "with %s, a recording holds a cut, and its air alone holds none",
  async (scene) => {
    const { setup, recordings } = labCase(scene, 3);
    const [{ signal, window }] = recordings;
    // The tool touches a radius before it is fully in.
    const touch = window![0] - (30 * setup.diameter) / (setup.feeds[0] * setup.flutes * setup.rpm);
    const conditions = {
      tool: { shape: "flat", diameter: setup.diameter, flutes: setup.flutes },
      cut: { rpm: setup.rpm },
    } as const;
    const projectPath = projectWith(
      [newRun("cut", { rate: signal.rate, conditions }), signal.forces],
      [
        newRun("air", { rate: signal.rate, conditions }),
        signal.forces.map((axis) => axis.subarray(0, touch * signal.rate)),
      ],
    );
    expect(await withJob({ projectPath }, (job) => [1, 2].map((id) => holdsCut({ id, level: 20 }, job)))).toEqual([
      true,
      false,
    ]);
  },
);
