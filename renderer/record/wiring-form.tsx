import type { JSX } from "preact";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import { DEVICES, settingsOf } from "../../app/rig/rig.js";
import { type Converter, converterSchema } from "../../calibration/rig/converter.js";
import { AxesField } from "../axes/axes-field.js";
import { FrameField } from "../axes/frame-field.js";
import { EIGHT_CHANNELS, inputUnit, signalLabel, SIGNALS } from "../../calibration/rig/signals.js";
import { bind, type Binding, scaled } from "../components/binding.js";
import { Button } from "../components/button.js";
import { ErrorNote } from "../components/feedback.js";
import { NumberField, SelectField, TextField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import {
  type DraftProps,
  hasEightChannels,
  inputCount,
  inputSettings,
  isSignal,
  type Slot,
  withMeanings,
} from "./rig-draft.js";
import { SettingFields } from "./setting-fields.js";

const CONVERTERS: Record<Converter["readings"], Converter> = {
  volts: { readings: "volts", range: 10 },
  counts: { readings: "counts", range: 10, bits: 16, coding: "signed" },
  scaled: { readings: "scaled" },
};
const READINGS = { volts: "Volts", counts: "ADC counts", scaled: "Already forces" };

const TEXT_MEANINGS = [
  ["t", "Time"],
  ["n", "Sample counter"],
] as const;

function ConverterFields({ draft, onChange, converter }: DraftProps & { converter: Converter }): JSX.Element {
  const schemas = converterSchema.options.filter(({ shape }) => shape.readings.value === converter.readings);
  const choose = (readings: Converter["readings"]): void => {
    // A scale per volt is no scale per reading.
    const kept = readings !== "scaled" && converter.readings !== "scaled";
    const meanings = draft.slots.map(({ meaning }) => meaning);
    onChange(withMeanings({ ...draft, converter: CONVERTERS[readings], slots: kept ? draft.slots : [] }, meanings));
  };
  return (
    <div class="fields">
      <SelectField label="Readings are" value={converter.readings} options={READINGS} onChange={choose} />
      <SettingFields
        value={converter}
        onChange={(changed) => onChange({ ...draft, converter: changed })}
        settings={schemas.flatMap(settingsOf)}
      />
    </div>
  );
}

const unitHint = (unit: string): string | undefined =>
  unit === "N" ? undefined : `${unit || "Its unit"} in place of N`;

/** The names and units of the inputs that millforce only records. */
function extraFields({ draft, onChange }: DraftProps): JSX.Element[] {
  const place = "columns" in draft.device ? "field" : "input";
  return draft.slots.flatMap((slot, i) => {
    const change = (fields: Partial<Slot>): void =>
      onChange({ ...draft, slots: draft.slots.with(i, { ...slot, ...fields }) });
    return slot.meaning === "extra" ? (
      <div class="halves">
        <TextField
          label={`Name of ${place} ${i + 1}`}
          placeholder="such as Spindle current"
          value={slot.name ?? ""}
          onChange={(name) => change({ name })}
        />
        <TextField
          label={`Unit of ${place} ${i + 1}`}
          placeholder="such as A"
          value={slot.unit ?? ""}
          onChange={(unit) => change({ unit })}
        />
      </div>
    ) : (
      []
    );
  });
}

function Slots({ draft, onChange, faults }: DraftProps): JSX.Element {
  const { slots, device, converter } = draft;
  const isText = "columns" in device;
  const place = isText ? "Field" : "Input";
  const meanings = slots.map(({ meaning }) => meaning);
  const options: (readonly [Slot["meaning"], string])[] = [
    ["-", "Not used"],
    ...(isText ? TEXT_MEANINGS : []),
    ...SIGNALS.map((signal) => [signal, signalLabel(signal)] as const),
  ];
  const slot = (i: number): Binding<Slot> => bind(bind({ value: draft, onChange }, "slots"), i);
  const rewire = (changed: readonly Slot["meaning"][]): void => onChange(withMeanings(draft, changed));
  const addField = (): void => rewire([...meanings, "-"]);
  const removeField = (): void => rewire(meanings.slice(0, -1));
  const wireEight = (): void => rewire([...meanings.filter((m) => m === "t" || m === "n"), ...EIGHT_CHANNELS]);
  const scaleCell = ({ meaning, scale, name, unit }: Slot, i: number): JSX.Element | false =>
    isSignal(meaning) &&
    meaning !== "tach" && (
      <NumberField
        bare
        label={`Scale of ${(meaning === "extra" && name) || signalLabel(meaning)}`}
        placeholder="needed"
        hint={unitHint(inputUnit({ signal: meaning, unit }))}
        error={scale === 0 ? "Must not be 0" : undefined}
        {...bind(slot(i), "scale")}
      />
    );
  const ownColumns = inputSettings(device.driver).map(({ key, title = "", unit }): Column<Slot> => ({
    header: title,
    // The field and the table each show it in the user's own unit.
    unit,
    render: ({ meaning, own }, i) =>
      isSignal(meaning) && (
        <NumberField
          bare
          optional
          label={`${title} of ${signalLabel(meaning)}`}
          unit={unit}
          placeholder="as set"
          value={own?.[key]}
          error={
            Object.entries(faults).find(
              ([path]) => path === `device.${key}.${slots.slice(0, i).filter((each) => isSignal(each.meaning)).length}`,
            ) && "Not allowed"
          }
          onChange={(value) => slot(i).onChange({ ...slots[i], own: { ...own, [key]: value } })}
        />
      ),
  }));
  return (
    <>
      <Table
        title="Inputs"
        rows={slots}
        columns={[
          { header: place, render: (_, i) => i + 1 },
          {
            header: "Carries",
            render: (_, i) => (
              <SelectField bare label={`${place} ${i + 1} carries`} options={options} {...bind(slot(i), "meaning")} />
            ),
          },
          ...ownColumns,
          { header: "Scale", unit: converter?.readings === "scaled" ? "N per reading" : "N/V", render: scaleCell },
        ]}
      />
      {extraFields({ draft, onChange, faults })}
      <ErrorNote>{faults.inputs ?? faults["device.columns"]}</ErrorNote>
      <div class="row">
        {isText && (
          <>
            <Button label="Add a field" class="small" disabled={slots.length >= 64} onClick={addField} />
            <Button label="Remove the last" class="small" disabled={slots.length === 1} onClick={removeField} />
          </>
        )}
        {(inputCount(device.driver) ?? 8) >= 8 && (
          <Button label="Kistler eight-channel wiring" class="small" onClick={wireEight} />
        )}
      </div>
    </>
  );
}

function SensorOffsets({ draft, onChange, faults }: DraftProps): JSX.Element {
  const offsets = draft.sensorOffsets;
  const labels = { a: "Sensor offset a", b: "Sensor offset b", top: "Top surface, −az0" };
  return (
    <>
      <div class="fields">
        {(["a", "b", "top"] as const).map((key) => (
          <NumberField
            label={labels[key]}
            unit="mm"
            optional
            min={0}
            value={offsets?.[key]}
            error={faults[`sensorOffsets.${key}`] && "Give both a and b, above 0"}
            onChange={(value) => onChange({ ...draft, sensorOffsets: { ...offsets, [key]: value } })}
          />
        ))}
      </div>
      <p class="muted">With a and b from the dynamometer's manual, Mx, My and Mz are recorded too.</p>
    </>
  );
}

function Crosstalk({ draft, onChange, faults }: DraftProps): JSX.Element {
  const rows = bind({ value: draft, onChange }, "crosstalk");
  return (
    <details>
      <summary>Crosstalk</summary>
      <Table
        title="Crosstalk"
        rows={rows.value}
        columns={[
          { header: "Shows in", render: (_, read) => AXIS_LABELS[read] },
          ...AXIS_LABELS.map((load, loaded) => ({
            header: `Of ${load}`,
            unit: "%",
            render: (_: number[], read: number) => (
              <NumberField
                bare
                label={`Percent of ${load} that shows in ${AXIS_LABELS[read]}`}
                {...scaled(bind(bind(rows, read), loaded), 100)}
              />
            ),
          })),
        ]}
      />
      <ErrorNote>
        {faults.crosstalk && "This crosstalk is too strong to correct. The diagonal is near 100 %."}
      </ErrorNote>
    </details>
  );
}

/** What the device's numbers mean. */
export function WiringForm(props: DraftProps): JSX.Element {
  const { draft, onChange } = props;
  return (
    <>
      <h3>Channels</h3>
      {draft.converter && !DEVICES[draft.device.driver].sendsForces && (
        <ConverterFields {...props} converter={draft.converter} />
      )}
      <Slots {...props} />
      {hasEightChannels(draft) && <SensorOffsets {...props} />}
      <FrameField
        value={draft.frame ?? "spindle"}
        onChange={(frame) => onChange({ ...draft, frame: frame === "spindle" ? undefined : frame })}
      />
      <AxesField
        hint="The channels that give the model's x (feed), y and z (tool axis), such as y,x,-z"
        value={draft.axes ?? ""}
        onChange={(axes) => onChange({ ...draft, axes: axes.trim() ? axes : undefined })}
      />
      <Crosstalk {...props} />
    </>
  );
}
