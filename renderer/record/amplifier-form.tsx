import type { JSX } from "preact";
import { KISTLER_5015, type Rig } from "../../app/rig/rig.js";
import { Checkbox, NumberField, SelectField, TextField } from "../components/fields.js";
import { LINE_END_OPTIONS } from "./device-form.js";
import type { DraftProps } from "./rig-draft.js";

type Amplifier = NonNullable<Rig["amplifier"]>;
const FORMATS = (["decimal", "hexadecimal", "binary"] as const).map((format) => [format, format] as const);

export function AmplifierForm({ draft, onChange, faults }: DraftProps): JSX.Element {
  const { amplifier } = draft;
  const set = (changed: Amplifier | undefined): void => onChange({ ...draft, amplifier: changed });
  const toggle = (
    <Checkbox
      label="Control a charge amplifier on a second port"
      checked={Boolean(amplifier)}
      onChange={(on) => set(on ? { ...KISTLER_5015, port: "" } : undefined)}
    />
  );
  if (!amplifier) return toggle;
  const field = <Key extends keyof Amplifier>(
    key: Key,
  ): { value: Amplifier[Key]; error?: string; onChange(value: Amplifier[Key]): void } => ({
    value: amplifier[key],
    error: faults[`amplifier.${key}`],
    onChange: (value) => set({ ...amplifier, [key]: value }),
  });
  return (
    <>
      {toggle}
      <div class="fields">
        <TextField label="Amplifier port" {...field("port")} />
        <NumberField label="Amplifier baud rate" unit="baud" integer min={50} {...field("baudRate")} />
        <SelectField label="Its commands end in" options={LINE_END_OPTIONS} {...field("commandEnd")} />
        <NumberField label="Time in reset" unit="s" min={0} max={10} {...field("resetTime")} />
        <TextField label="Reset command" {...field("reset")} />
        <TextField label="Operate command" {...field("operate")} />
        <TextField label="Status query" placeholder="none" {...field("overloadQuery")} />
        <SelectField label="Status format" options={FORMATS} {...field("statusFormat")} />
        <NumberField label="Overload bit" integer min={0} max={30} {...field("overloadBit")} />
      </div>
      <div class="row">
        <button type="button" class="small" onClick={() => set({ ...KISTLER_5015, port: amplifier.port })}>
          Kistler 5015 preset
        </button>
        <span class="muted">For another model, take the commands from its manual.</span>
      </div>
    </>
  );
}
