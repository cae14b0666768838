import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { z } from "zod";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { type FloorInput, floorRoughness, type FloorRoughness } from "../../calibration/surface/floor.js";
import { MINIMUM_CHIP_RATIOS } from "../../calibration/surface/minimum-chip.js";
import { bind, bindSignal } from "../components/binding.js";
import { ToggleButton } from "../components/button.js";
import { LENGTH, NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { formatQuantity } from "../components/units.js";
import { useListing } from "../engine/use-call.js";
import { attempt } from "../components/attempt.js";
import { keptForm } from "../engine/kept-forms.js";
import { MICRONS, profilePlot, sweepPlot, trochoidPlot } from "./floor-plots.js";
import { MeasuredRaPanel } from "./measured-ra.js";
import { Figures, View } from "./view.js";

/** The feed and the edge radius are in µm. */
const form = keptForm(
  "floor",
  z.object({
    feed: z.number(),
    edgeRadius: z.number(),
    clearance: z.number(),
    minChip: z.number(),
    diameter: z.number(),
    flutes: z.number(),
  }),
  { feed: 2, edgeRadius: 3, clearance: 5, minChip: 0.35, diameter: 0.5, flutes: 2 },
);
const wholeTurns = signal(false);

function FloorInputs(): JSX.Element {
  const published = Object.entries(MINIMUM_CHIP_RATIOS).map(([material, ratio]) => `${ratio} for ${material}`);
  return (
    <Panel title="Micro-milled slot">
      <div class="fields">
        <NumberField label="Feed" unit="µm/tooth" min={0.1} max={2000} {...bind(form, "feed")} />
        <NumberField label="Edge radius" unit="µm" min={0.1} max={20_000} {...bind(form, "edgeRadius")} />
        <NumberField label="End clearance" unit="°" above={0} below={90} {...bind(form, "clearance")} />
        <NumberField label="Minimum chip ratio λ" min={0} max={1} {...bind(form, "minChip")} />
        <NumberField label="Diameter" {...LENGTH} {...bind(form, "diameter")} />
        <NumberField label="Flutes" integer min={1} max={8} {...bind(form, "flutes")} />
      </div>
      <p class="muted">λ is {published.join(" and ")}. After Kouravand and Imani (2010).</p>
    </Panel>
  );
}

const figuresOf = ({ ra, rt, minimumChip, passesPerChip }: FloorRoughness): Record<string, string> => ({
  Ra: formatQuantity(MICRONS * ra, "µm"),
  Rt: formatQuantity(MICRONS * rt, "µm"),
  "Minimum chip thickness": formatQuantity(MICRONS * minimumChip, "µm"),
  "Tooth passes per chip": String(passesPerChip),
});

export function FloorView(): JSX.Element {
  const { diameter, flutes, feed, edgeRadius, ...edge } = form.value;
  const input: FloorInput = {
    ...edge,
    feed: withoutRoundingNoise(feed / MICRONS),
    edgeRadius: withoutRoundingNoise(edgeRadius / MICRONS),
  };
  const measured = useListing("roughness.list").value ?? [];
  const zoom = <ToggleButton label="Whole turns" class="small" {...bindSignal(wholeTurns)} />;
  const { value, fault } = attempt(() => {
    const floor = floorRoughness(input);
    const sweeps = [sweepPlot(input, "feed", measured), sweepPlot(input, "edgeRadius", measured)];
    const trochoid = { ...trochoidPlot(diameter, flutes, input.feed, wholeTurns.value), actions: zoom };
    return { floor, plots: [profilePlot(floor), trochoid, ...sweeps] };
  });
  const inputs = (
    <>
      <FloorInputs />
      <MeasuredRaPanel input={input} measured={measured} />
    </>
  );
  return (
    <View {...{ inputs, fault }} warnings={value?.floor.warnings} plots={value?.plots}>
      {value && <Figures title="Floor roughness" figures={figuresOf(value.floor)} />}
    </View>
  );
}
