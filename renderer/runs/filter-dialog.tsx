import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { ReviewFilter } from "../../app/contract/review.js";
import { bandAtRate, compensatedBand } from "../../calibration/dynamics/dynamometer/compensation.js";
import type { Filter } from "../../calibration/signal/index.js";
import { significant } from "../../calibration/numbers.js";
import { bind, type Binding, bindSignal, scaled } from "../components/binding.js";
import { CompensationField } from "../components/compensation-field.js";
import { Dialog } from "../components/dialog.js";
import { Checkbox, NumberField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { useListing } from "../engine/use-call.js";
import type { Review } from "./review.js";
import { filters } from "../stored-runs/selection.js";

const NAMES = {
  "low-pass": "Low-pass",
  "high-pass": "High-pass",
  "band-stop": "Band-stop",
  "moving-average": "Moving average",
};

export function describeFilter(filter: ReviewFilter, rate: number): string {
  if (filter.kind === "compensation")
    return `${filter.kind} to ${formatQuantity(bandAtRate(filter.band, rate), "Hz", 6)}`;
  if (filter.kind === "moving-average") return `${filter.kind} ${formatQuantity(filter.seconds * 1000, "ms")}`;
  if (filter.kind === "band-stop") return `${filter.kind} ${filter.low} to ${formatQuantity(filter.high, "Hz")}`;
  return `${filter.kind} ${formatQuantity(filter.cutoff, "Hz")}`;
}

/** Starting values that suit the run: keep four tooth harmonics, drop the mean, drop hum, average one revolution. */
function suggestFilters({ run, summary }: Review): Filter[] {
  const spindle = (summary?.analysis?.rpm ?? run.conditions.cut?.rpm ?? 3000) / 60;
  const round = (value: number): number => significant(Math.min(value, run.rate / 4), 2);
  return [
    { kind: "low-pass", cutoff: round(5 * spindle * (run.conditions.tool?.flutes ?? 2)) },
    { kind: "high-pass", cutoff: round(spindle / 4) },
    { kind: "band-stop", low: 45, high: 55 },
    { kind: "moving-average", seconds: significant(1 / spindle, 5) },
  ];
}

function FilterFields(props: Binding<Filter> & { disabled: boolean; rate: number }): JSX.Element {
  const { value, onChange, disabled, rate } = props;
  const hertz = { unit: "Hz", above: 0, below: rate / 2, disabled };
  if (value.kind === "moving-average") {
    const milliseconds = scaled(bind({ value, onChange }, "seconds"), 1000);
    return <NumberField label="Averaging time" unit="ms" above={0} disabled={disabled} {...milliseconds} />;
  }
  if (value.kind !== "band-stop") {
    return <NumberField {...hertz} label={`${NAMES[value.kind]} cutoff`} {...bind({ value, onChange }, "cutoff")} />;
  }
  const error = value.high > value.low ? undefined : "Must be above the start";
  return (
    <>
      <NumberField {...hertz} label="Stop band from" {...bind({ value, onChange }, "low")} />
      <NumberField {...hertz} label="Stop band to" error={error} {...bind({ value, onChange }, "high")} />
    </>
  );
}

export function FilterDialog({ review, onClose }: { review: Review; onClose(): void }): JSX.Element {
  const rows = useSignal(
    suggestFilters(review).map((suggested) => {
      const current = filters.value.find((filter): filter is Filter => filter.kind === suggested.kind);
      return { on: current !== undefined, filter: current ?? suggested };
    }),
  );
  const rig = useSignal(filters.value.find((filter) => filter.kind === "compensation")?.rig ?? "");
  const saved = useListing("responses.list").value?.find(({ name }) => name === rig.value);
  const chosen = rows.value.filter(({ on }) => on).map(({ filter }) => filter);
  const apply = (): void => {
    filters.value = saved
      ? [{ kind: "compensation", rig: saved.name, band: compensatedBand(saved.response) }, ...chosen]
      : chosen;
    onClose();
  };
  const blocked = chosen.some((filter) => filter.kind === "band-stop" && filter.high <= filter.low);
  return (
    <Dialog title="Filters" submit="Apply" onSubmit={apply} {...{ blocked, onClose }}>
      <CompensationField run={review.run} {...bindSignal(rig)} />
      {rows.value.map(({ on, filter }, i) => (
        <div key={filter.kind} class="fields filter-row">
          <Checkbox label={NAMES[filter.kind]} {...bind(bind(rows, i), "on")} />
          <FilterFields disabled={!on} rate={review.run.rate} {...bind(bind(rows, i), "filter")} />
        </div>
      ))}
      <p class="muted">
        No filter shifts the signal in time. They change this screen only: stored samples, exports and calibrations stay
        unfiltered.
      </p>
    </Dialog>
  );
}
