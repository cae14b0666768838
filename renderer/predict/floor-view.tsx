import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { type FloorInput, floorRoughness } from "../../calibration/surface/floor.js";
import { MINIMUM_CHIP_RATIOS } from "../../calibration/surface/minimum-chip.js";
import { WarningList } from "../components/feedback.js";
import { NumberField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { formatQuantity } from "../components/units.js";
import { attempt } from "./attempt.js";
import { MICRONS, profilePlot, sweepPlot, trochoidPlot } from "./floor-plots.js";
import { bind } from "./form.js";
import { MeasuredRaPanel, useMeasuredRa } from "./measured-ra.js";
import { Figures, PlotGrid, View } from "./view.js";

/** The feed and the edge radius are in µm. */
const form = signal({ feed: 2, edgeRadius: 3, clearance: 5, minChip: 0.35, diameter: 0.5, flutes: 2 });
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
        <NumberField label="Diameter" unit="mm" above={0} {...bind(form, "diameter")} />
        <NumberField label="Flutes" integer min={1} max={8} {...bind(form, "flutes")} />
      </div>
      <p class="muted">λ is {published.join(" and ")}. After Kouravand and Imani (2010).</p>
    </Panel>
  );
}

export function FloorView(): JSX.Element {
  const { diameter, flutes, feed, edgeRadius, ...edge } = form.value;
  const input: FloorInput = {
    ...edge,
    feed: withoutRoundingNoise(feed / MICRONS),
    edgeRadius: withoutRoundingNoise(edgeRadius / MICRONS),
  };
  const measured = useMeasuredRa();
  const { value, fault } = attempt(() => ({
    floor: floorRoughness(input),
    sweeps: [sweepPlot(input, "feed", measured), sweepPlot(input, "edgeRadius", measured)],
    trochoid: trochoidPlot(diameter, flutes, input.feed, wholeTurns.value),
  }));
  const microns = (mm: number): string => formatQuantity(MICRONS * mm, "µm");
  const inputs = (
    <>
      <FloorInputs />
      <MeasuredRaPanel input={input} measured={measured} />
    </>
  );
  const zoom = (
    <button class="small" aria-pressed={wholeTurns.value} onClick={() => (wholeTurns.value = !wholeTurns.value)}>
      Whole turns
    </button>
  );
  return (
    <View inputs={inputs} fault={fault}>
      {value && (
        <>
          <Panel title="Floor roughness">
            <Figures
              figures={{
                Ra: microns(value.floor.ra),
                Rt: microns(value.floor.rt),
                "Minimum chip thickness": microns(value.floor.minimumChip),
                "Tooth passes per chip": String(value.floor.passesPerChip),
              }}
            />
          </Panel>
          <WarningList warnings={value.floor.warnings} />
          <PlotGrid>
            <Plot spec={profilePlot(value.floor)} />
            <Plot spec={value.trochoid} actions={zoom} />
            <Plot spec={value.sweeps[0]} />
            <Plot spec={value.sweeps[1]} />
          </PlotGrid>
        </>
      )}
    </View>
  );
}
