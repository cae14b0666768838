import type { JSX } from "preact";
import type { Preferences } from "../../app/contract/project.js";
import { Dialog } from "../components/dialog.js";
import { showFault } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { callEngine } from "../engine/api.js";

const THEMES = { system: "As the system", light: "Light", dark: "Dark" };
const LENGTH_UNITS = { mm: "Millimetres", in: "Inches" };
const FORCE_UNITS = { N: "Newtons", lbf: "Pounds-force (lbf)" };

export function PreferencesDialog(props: { preferences: Preferences; onClose(): void }): JSX.Element {
  const { preferences, onClose } = props;
  const set = (change: Partial<Preferences>): void =>
    void callEngine("session.setPreferences", change).catch(showFault);
  return (
    <Dialog title="Settings" onClose={onClose}>
      <SelectField label="Theme" value={preferences.theme} options={THEMES} onChange={(theme) => set({ theme })} />
      <SelectField
        label="Lengths and feeds"
        hint="With inches, cutting speeds are in SFM, and a length may be typed as 1/2 or 1 1/4."
        value={preferences.lengthUnit}
        options={LENGTH_UNITS}
        onChange={(lengthUnit) => set({ lengthUnit })}
      />
      <SelectField
        label="Forces"
        value={preferences.forceUnit ?? "N"}
        options={FORCE_UNITS}
        onChange={(forceUnit) => set({ forceUnit })}
      />
      <p class="muted">
        Units change what the screens show and take. Files, reports, coefficients and the amplifier's N/V stay metric.
      </p>
    </Dialog>
  );
}
