import type { JSX } from "preact";
import { OTHER_COLORS, type PlotAxis, type PlotSpec } from "../../app/presentation/plot.js";
import { coefficientsAlongEdge, type EdgePoint, obliqueWarnings } from "../../calibration/oblique/edge.js";
import { Panel } from "../components/panel.js";
import { attempt } from "../components/attempt.js";
import { ToolAndCutPanels, useMaterialChoice } from "./plan-panels.js";
import { plan } from "./plan.js";
import { View } from "./view.js";

function edgePlots(edge: EdgePoint[], bottom: number, top: number): PlotSpec[] {
  // A straight flute on a cylinder is a single element, which holds over the whole depth.
  const points = edge.length > 1 ? edge : [bottom, top].map((height) => ({ ...edge[0], height }));
  const plot = (title: string, y: PlotAxis, curves: Record<string, keyof EdgePoint>): PlotSpec => ({
    title,
    x: { label: "Height above the tip", unit: "mm", min: bottom, max: top },
    y,
    series: Object.entries(curves).map(([label, key], i) => ({
      label,
      kind: "line",
      color: OTHER_COLORS[i],
      x: points.map(({ height }) => height),
      y: points.map((point) => point[key]),
    })),
  });
  const angle = { label: "Angle", unit: "°" };
  return [
    plot("Edge angles", angle, { "Local helix": "helix", "Effective rake": "effectiveRake" }),
    plot("Cutting coefficients", { label: "Coefficient", unit: "N/mm²" }, { Ktc: "Ktc", Krc: "Krc", Kac: "Kac" }),
    plot("Shear zone", angle, { "Shear angle": "shearAngle", "Friction angle": "frictionAngle" }),
  ];
}

export function EdgeView(): JSX.Element {
  const { material, fields } = useMaterialChoice();
  const { tool, cut } = plan.value;
  const { value: edge, fault } = attempt(() => coefficientsAlongEdge(material, tool, cut));
  const bottom = cut.tipOverhang ?? 0;
  const inputs = (
    <>
      <Panel title="Oblique cutting model">
        {fields}
        <p class="muted">Each element of the edge is an oblique cut of its own, shown here at its thickest chip.</p>
      </Panel>
      <ToolAndCutPanels />
    </>
  );
  const plots = edge && edgePlots(edge, bottom, Math.max(bottom + cut.depth, ...edge.map(({ height }) => height)));
  return <View {...{ inputs, fault, plots }} warnings={edge && obliqueWarnings(material, tool, cut)} />;
}
