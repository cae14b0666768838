// What a rotating dynamometer or a torque sensor adds to a result.
import type { AxisRevolution, CalibratedRun, RunComparison } from "../../calibration/fit/result.js";
import { DEGREE } from "../../calibration/model/profile.js";
import type { TableSpec } from "./calibration-tables.js";
import type { PlotSpec } from "./plot.js";

/** The run's revolution in the axes that turn with the tool, whose y leads flute 0 by `mounting` degrees. It has no bands. */
export function inRotatingAxes<Run extends RunComparison>(run: Run, mounting: number): Run {
  const [x, y, z] = run.revolution?.axes ?? [];
  if (!run.revolution || !x || !y) return run;
  const { angles } = run.revolution;
  const turned = (axis: number): AxisRevolution => {
    const curve = (xs: number[], ys: number[]): number[] =>
      angles.map((theta, i) => {
        const [cos, sin] = [Math.cos((theta + mounting) * DEGREE), Math.sin((theta + mounting) * DEGREE)];
        return axis === 0 ? xs[i] * cos - ys[i] * sin : xs[i] * sin + ys[i] * cos;
      });
    const compensated = x.compensated && y.compensated && curve(x.compensated, y.compensated);
    return { measured: curve(x.measured, y.measured), predicted: curve(x.predicted, y.predicted), compensated };
  };
  return { ...run, revolution: { angles, axes: [turned(0), turned(1), z ?? null] } };
}

export function measuredTorquePlot({ name, revolution, torque }: CalibratedRun): PlotSpec | undefined {
  if (!revolution || !torque?.revolution) return undefined;
  const x = revolution.angles;
  return {
    title: `Torque: ${name}`,
    x: { label: "Cutter angle θ", unit: "°", min: 0, max: 360, step: 45 },
    y: { label: "Torque", unit: "N·m" },
    series: [
      { label: "Measured", kind: "line", color: "indigo", x, y: torque.revolution.measured },
      { label: "Model", kind: "dashed", color: "ink", x, y: torque.revolution.predicted },
    ],
  };
}

/** How the model meets the torque of each run that has any. The rows are indices of the study's runs. */
export function torqueTable({ runs }: { runs: CalibratedRun[] }): TableSpec<number> | undefined {
  const rows = runs.flatMap(({ torque, role }, i) => (torque && role !== "excluded" ? i : []));
  const figure = (
    header: string,
    unit: string,
    key: Exclude<keyof NonNullable<CalibratedRun["torque"]>, "revolution">,
  ): TableSpec<number>["columns"][number] => ({
    header,
    unit,
    decimals: unit === "%" ? 1 : 3,
    value: (i) => runs[i].torque?.[key],
  });
  const columns: TableSpec<number>["columns"] = [
    { header: "Run", value: (i) => runs[i].name + (runs[i].role === "check" ? " (check)" : "") },
    figure("Mean torque", "N·m", "mean"),
    figure("Model mean", "N·m", "predictedMean"),
    figure("Mean error", "%", "meanError"),
    figure("Peak", "N·m", "peak"),
    figure("Model peak", "N·m", "predictedPeak"),
    figure("Peak error", "%", "peakError"),
    figure("nrmse", "", "nrmse"),
  ];
  return rows.length > 0 ? { title: "Errors of the torque", columns, rows } : undefined;
}
