import type { Prediction } from "../../calibration/prediction/planned-cut.js";
import type { Wall } from "../../calibration/prediction/wall-error.js";
import { inMillimetres } from "./conditions-text.js";
import { AXIS_COLORS, AXIS_LABELS, OTHER_COLORS, type PlotAxis, type PlotSpec, type Series } from "./plot.js";

const ANGLE: PlotAxis = { label: "Spindle angle", unit: "°", min: 0, max: 360, step: 90 };

/** A revolution's values with the first repeated at 360°, so that lines reach the edge and the loop closes. */
const closed = (values: ArrayLike<number>): number[] => [...Array.from(values), values[0]];

function byAngle(values: ArrayLike<number>): Pick<Series, "x" | "y"> {
  const y = closed(values);
  return { x: y.map((_, i) => (360 * i) / values.length), y };
}

/** A saved picture must still say where its forces came from. */
function titled(title: string, { simulated, outOfRange }: Prediction): string {
  const flags = [simulated && "simulated", outOfRange.length > 0 && "extrapolated"].filter(Boolean);
  return flags.length > 0 ? `${title} (${flags.join(", ")})` : title;
}

export function forcePlot(prediction: Prediction): PlotSpec {
  const { revolution, bands } = prediction;
  const series = AXIS_COLORS.flatMap((color, axis): Series[] => {
    const [label, forces] = [AXIS_LABELS[axis], revolution.forces[axis]];
    if (!forces) return [];
    const line: Series = { label, kind: "line", color, ...byAngle(forces) };
    const band = bands?.[axis];
    if (!band) return [line];
    return [line, { label: `${label} 95 % band`, kind: "band", color, ...byAngle(band.high), low: closed(band.low) }];
  });
  return { title: titled("Forces on the tool", prediction), x: ANGLE, y: { label: "Force", unit: "N" }, series };
}

export function loopPlot(prediction: Prediction): PlotSpec {
  const { revolution, mean } = prediction;
  const [x, y] = [closed(revolution.forces[0]), closed(revolution.forces[1])];
  return {
    title: titled("Force loop", prediction),
    x: { label: "Fx", unit: "N" },
    y: { label: "Fy", unit: "N" },
    equalScale: true,
    series: [
      { label: "Loop", kind: "line", color: "indigo", x, y, unlisted: true },
      { label: "Mean", kind: "points", color: "amber", x: [mean[0]], y: [mean[1]] },
    ],
  };
}

export function torquePlot(prediction: Prediction): PlotSpec {
  const { revolution, torque } = prediction;
  return {
    title: titled("Torque", prediction),
    x: ANGLE,
    y: { label: "Torque", unit: "N·m" },
    series: [
      { label: "Torque", kind: "line", color: "indigo", ...byAngle(revolution.torque), unlisted: true },
      { label: "Mean", kind: "dashed", color: "amber", x: [0, 360], y: [torque, torque] },
    ],
  };
}

const MICRONS = 1000;

export function wallPlot(walls: Wall[]): PlotSpec {
  return {
    title: "Error of the wall",
    x: { label: "Height above the tip", unit: "mm" },
    y: { label: "Left standing", unit: "µm" },
    series: walls.map(({ side, heights, errors }, i) => ({
      label: side === "left" ? "Left wall (up)" : "Right wall (down)",
      kind: "line",
      color: OTHER_COLORS[i],
      x: heights,
      y: errors.map((error) => MICRONS * error),
    })),
  };
}

/** Such as "Without chatter, the tool's bending leaves up to 45 µm standing on the right wall." */
export function describeWalls(walls: Wall[], length = inMillimetres): string {
  const parts = walls.map(({ side, errors }) => {
    const worst = errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    const size = length(MICRONS * Math.abs(worst), "µm", 2);
    return worst < 0
      ? `cuts up to ${size} too far into the ${side} wall`
      : `leaves up to ${size} standing on the ${side} wall`;
  });
  return `Without chatter, the tool's bending ${parts.join(", and ")}.`;
}
