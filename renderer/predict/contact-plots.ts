import type { PlotSpec, Series } from "../../app/presentation/plot.js";
import { type ContactInput, seatCutter } from "../../calibration/surface/contact.js";
import { outlinePoint, torusOutline } from "../../calibration/surface/outline.js";

const steps = (from: number, to: number): number[] =>
  Array.from({ length: 61 }, (_, i) => from + ((to - from) * i) / 60);
const line = (label: string, color: Series["color"], points: { x: number; y: number }[]): Series => ({
  label,
  kind: "line",
  color,
  x: points.map(({ x }) => x),
  y: points.map(({ y }) => y),
});

/** The cutter on the surface, seen from the side and from the front. */
export function contactPlots(input: ContactInput): PlotSpec[] {
  const contact = seatCutter(input);
  const { corner, ring, tilt, curvatureAcross, curvatureAlong } = contact;
  const [cos, sin, radius] = [Math.cos(tilt), Math.sin(tilt), ring + corner];
  const surface = (curvature: number): Series => {
    const reach = Math.min(2.2 * radius, Math.PI / 2 / Math.abs(curvature));
    const at = (s: number): { x: number; y: number } =>
      curvature
        ? { x: Math.sin(s * curvature) / curvature, y: (1 - Math.cos(s * curvature)) / curvature }
        : { x: s, y: 0 };
    return line("Surface", "muted", steps(-reach, reach).map(at));
  };
  // From the cutter's own radius and height to the surface's frame.
  const placed = (r: number, z: number): { x: number; y: number } => ({
    x: (r - ring) * cos + (z - corner) * sin,
    y: corner - (r - ring) * sin + (z - corner) * cos,
  });
  const flank = [
    ...steps(0, Math.PI / 2).map((kappa) => [ring + corner * Math.sin(kappa), corner * (1 - Math.cos(kappa))]),
    [radius, 1.5 * radius],
  ];
  const side = [...flank.map(([r, z]) => placed(-r, z)).reverse(), ...flank.map(([r, z]) => placed(r, z))];
  // A shallow ellipse turns through most of its slope at its very ends.
  const front = steps(-1, 1).map((t) => outlinePoint(torusOutline(contact), (t ** 3 * Math.PI) / 2));
  const axes = (along: string): Pick<PlotSpec, "x" | "y" | "equalScale"> => ({
    x: { label: along, unit: "mm" },
    y: { label: "Along the normal", unit: "mm" },
    equalScale: true,
  });
  return [
    {
      title: "From the side",
      ...axes("Along the feed"),
      series: [
        surface(Math.min(curvatureAcross, curvatureAlong)),
        line("Cutter", "indigo", side),
        { ...line("Tool axis", "amber", [placed(0, 0), placed(0, 1.8 * radius)]), kind: "dashed" },
      ],
    },
    {
      title: "From the front",
      ...axes("Across the feed"),
      series: [surface(Math.max(curvatureAcross, curvatureAlong)), line("Swept outline", "indigo", front)],
    },
  ];
}
