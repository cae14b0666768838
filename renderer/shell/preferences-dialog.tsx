import type { JSX } from "preact";
import type { Preferences } from "../../app/contract/project.js";
import { Dialog } from "../components/dialog.js";
import { showFault } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { callEngine } from "../engine/api.js";

const THEMES = { system: "As the system", light: "Light", dark: "Dark" };
const LENGTH_UNITS = { mm: "Millimetres", in: "Inches" };

export function PreferencesDialog(props: { preferences: Preferences; onClose(): void }): JSX.Element {
  const { preferences, onClose } = props;
  const set = (change: Partial<Preferences>): void =>
    void callEngine("session.setPreferences", change).catch(showFault);
  return (
    <Dialog title="Settings" onClose={onClose}>
      <SelectField label="Theme" value={preferences.theme} options={THEMES} onChange={(theme) => set({ theme })} />
      <SelectField
        label="Lengths and feeds"
        hint="Changes what the screens show and take. Files, reports and coefficients stay metric."
        value={preferences.lengthUnit}
        options={LENGTH_UNITS}
        onChange={(lengthUnit) => set({ lengthUnit })}
      />
    </Dialog>
  );
}
