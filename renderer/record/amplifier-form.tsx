import type { JSX } from "preact";
import { amplifierSchema, KISTLER_5015, type Rig, settingsOf } from "../../app/rig/rig.js";
import { Checkbox } from "../components/fields.js";
import type { DraftProps } from "./rig-draft.js";
import { SettingFields } from "./setting-fields.js";

export function AmplifierForm({ draft, onChange, faults }: DraftProps): JSX.Element {
  const { amplifier } = draft;
  const set = (changed: Rig["amplifier"]): void => onChange({ ...draft, amplifier: changed });
  const toggle = (
    <Checkbox
      label="Control a charge amplifier on a second port"
      checked={Boolean(amplifier)}
      onChange={(on) => set(on ? { ...KISTLER_5015, port: "" } : undefined)}
    />
  );
  if (!amplifier) return toggle;
  return (
    <>
      {toggle}
      <div class="fields">
        <SettingFields
          values={amplifier}
          onChange={(changed) => set(changed)}
          faultOf={(key) => faults[`amplifier.${key}`]}
          settings={settingsOf(amplifierSchema)}
        />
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
