import type { JSX } from "preact";
import { z } from "zod";
import type { PlotSpec } from "../../app/presentation/plot.js";
import { surfaceAxes } from "../../calibration/model/lean.js";
import { type ToothFriction, toothFriction } from "../../calibration/oblique/friction.js";
import { bind } from "../components/binding.js";
import { LENGTH, NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { attempt } from "../components/attempt.js";
import { keptForm } from "../engine/kept-forms.js";
import { ToolAndCutPanels } from "./plan-panels.js";
import { plan } from "./plan.js";
import { Figures, View } from "./view.js";

const form = keptForm(
  "friction",
  z.object({
    chipThickness: z.number(),
    friction: z.number(),
    gigapascals: z.number(),
    peakShear: z.number(),
    from: z.enum(["modulus", "peak"]),
  }),
  {
    chipThickness: 0.2,
    friction: 0.28,
    from: "modulus",
    gigapascals: 82,
    peakShear: 98.4,
  },
);

function frictionPlot({ angles, shear, friction, estimate }: ToothFriction): PlotSpec {
  return {
    title: `Shear and rake-face friction${estimate ? " (estimate)" : ""}`,
    x: { label: "Rotation from the thickest chip", unit: "°", min: -90, max: 90, step: 30 },
    y: { label: "Force", unit: "N", min: 0 },
    series: [
      { label: "Shear", kind: "line", color: "indigo", x: angles, y: shear },
      { label: "Friction", kind: "line", color: "amber", x: angles, y: friction },
    ],
  };
}

function FrictionInputs(): JSX.Element {
  const sources = { modulus: "The shear modulus (an estimate)", peak: "A known peak shear force" };
  return (
    <Panel title="Ball-end tooth and its chip">
      <div class="fields">
        <NumberField label="Measured chip" {...LENGTH} {...bind(form, "chipThickness")} />
        <NumberField label="Friction coefficient μ" min={0} {...bind(form, "friction")} />
        <SelectField wide label="Shear force from" options={sources} {...bind(form, "from")} />
        {form.value.from === "modulus" ? (
          <NumberField label="Shear modulus G" unit="GPa" above={0} {...bind(form, "gigapascals")} />
        ) : (
          <NumberField label="Peak shear force" unit="N" above={0} {...bind(form, "peakShear")} />
        )}
      </div>
      <p class="muted">
        The feed and the depth are the planned cut's, and its lead gives the rise per tooth. After Yumashev and Shtegin
        (2012).
      </p>
    </Panel>
  );
}

export function FrictionView(): JSX.Element {
  const { from, gigapascals, peakShear, ...measured } = form.value;
  const { tool, cut } = plan.value;
  const [[across, , along]] = surfaceAxes(cut);
  const chip = { ...measured, feed: across * cut.feed, rise: Math.abs(along) * cut.feed, depth: cut.depth };
  const { value: result, fault } = attempt(() =>
    toothFriction({ ...chip, ...(from === "modulus" ? { shearModulus: 1000 * gigapascals } : { peakShear }) }),
  );
  const figures = result && {
    Shear: formatQuantity(result.peakShear, "N"),
    "Rake-face friction": formatQuantity(result.peakFriction, "N"),
    "Chip thickening Ka": formatQuantity(result.chipThickening, "×"),
  };
  return (
    <View
      inputs={
        <>
          <FrictionInputs />
          <ToolAndCutPanels />
        </>
      }
      fault={fault}
      warnings={result?.warnings}
      plots={result && [frictionPlot(result)]}
    >
      {tool.shape !== "ball" && (
        <p class="note warning">This model is of a ball's tooth, and the planned cutter is no ball.</p>
      )}
      {figures && <Figures title="At the thickest chip" figures={figures} />}
    </View>
  );
}
