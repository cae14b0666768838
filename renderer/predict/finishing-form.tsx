import type { JSX } from "preact";
import { z } from "zod";
import { InputError } from "../../calibration/input-error.js";
import { cornerOf } from "../../calibration/model/profile.js";
import type { ContactInput } from "../../calibration/surface/contact.js";
import { bind } from "../components/binding.js";
import { LENGTH, NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { keptForm } from "../engine/kept-forms.js";
import { plan } from "./plan.js";

const SHAPES = { flat: "Flat", concave: "Concave", convex: "Convex" };
const shape = z.enum(["flat", "concave", "convex"]);
type Shape = z.infer<typeof shape>;

/** The surface, which the scallops and the principal axis method share. */
const form = keptForm(
  "finishing",
  z.object({
    acrossRadius: z.number(),
    alongRadius: z.number(),
    across: shape,
    along: shape,
  }),
  {
    across: "concave",
    acrossRadius: 50,
    along: "concave",
    alongRadius: 80,
  },
);

/** The planned cutter on the surface. It leans by the planned lead, or else by as much as the surface needs. */
export function finishingContact(): ContactInput {
  const { across, acrossRadius, along, alongRadius } = form.value;
  const { tool, cut } = plan.value;
  if (tool.shape === "tapered" || tool.shape === "general")
    throw new InputError("The finish is known for a flat, a bull-nose and a ball cutter. Choose one of those shapes.");
  // A ball leaves the same surface however it leans.
  if (tool.shape !== "ball" && (cut.tilt || (cut.lead ?? 0) < 0))
    throw new InputError("The finish of this cutter is known for a lead of 0° or more, with no tilt.");
  const cutter = { diameter: tool.diameter, cornerRadius: cornerOf(tool).radius, tilt: cut.lead && Math.abs(cut.lead) };
  const signed = (shape: Shape, radius: number): number | undefined =>
    ({ flat: undefined, concave: radius, convex: -radius })[shape];
  return { ...cutter, surfaceRadius: signed(across, acrossRadius), radiusAlong: signed(along, alongRadius) ?? "flat" };
}

export function FinishingForm(): JSX.Element {
  return (
    <Panel title="Surface">
      <div class="fields">
        {(["across", "along"] as const).map((way) => (
          <>
            <SelectField label={`Surface ${way} the feed`} options={SHAPES} {...bind(form, way)} />
            <NumberField
              label={`Radius ${way}`}
              {...LENGTH}
              disabled={form.value[way] === "flat"}
              {...bind(form, `${way}Radius`)}
            />
          </>
        ))}
      </div>
      <p class="muted">Where the planned cut has no lead, the cutter leans as far as matches this surface.</p>
    </Panel>
  );
}
