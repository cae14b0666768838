import type { JSX } from "preact";
import { z } from "zod";
import type { ContactInput } from "../../calibration/surface/contact.js";
import { bind } from "../components/binding.js";
import { LENGTH, NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { keptForm } from "../engine/kept-forms.js";

const SHAPES = { flat: "Flat", concave: "Concave", convex: "Convex" };
const shape = z.enum(["flat", "concave", "convex"]);
type Shape = z.infer<typeof shape>;

/** The cutter and the surface, which the scallops and the principal axis method share. */
const form = keptForm(
  "finishing",
  z.object({
    diameter: z.number(),
    cornerRadius: z.number(),
    acrossRadius: z.number(),
    alongRadius: z.number(),
    tilt: z.number().optional(),
    across: shape,
    along: shape,
  }),
  {
    diameter: 20,
    cornerRadius: 4,
    across: "concave",
    acrossRadius: 50,
    along: "concave",
    alongRadius: 80,
  },
);

export function finishingContact(): ContactInput {
  const { across, acrossRadius, along, alongRadius, ...cutter } = form.value;
  const signed = (shape: Shape, radius: number): number | undefined =>
    ({ flat: undefined, concave: radius, convex: -radius })[shape];
  return { ...cutter, surfaceRadius: signed(across, acrossRadius), radiusAlong: signed(along, alongRadius) ?? "flat" };
}

export function FinishingForm(): JSX.Element {
  return (
    <Panel title="Cutter and surface">
      <div class="fields">
        <NumberField label="Diameter" {...LENGTH} {...bind(form, "diameter")} />
        <NumberField label="Corner radius" unit="mm" min={0} {...bind(form, "cornerRadius")} />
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
        <NumberField label="Tilt" unit="°" optional min={0} below={90} placeholder="matched" {...bind(form, "tilt")} />
      </div>
    </Panel>
  );
}
