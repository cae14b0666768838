import type { JSX } from "preact";
import { FRAME_NAMES } from "../../app/presentation/run-frame.js";
import type { Frame } from "../../calibration/model/axes.js";
import { SelectField } from "../components/fields.js";

/** With no `value`, the runs that it stands for differ. */
export function FrameField({ value, onChange }: { value?: Frame; onChange(frame: Frame): void }): JSX.Element {
  const options = [...(value ? [] : [["", "Varies"] as const]), ...Object.entries(FRAME_NAMES)];
  return (
    <SelectField<string>
      label="Dynamometer"
      value={value ?? ""}
      options={options}
      onChange={(frame) => onChange(frame as Frame)}
    />
  );
}
