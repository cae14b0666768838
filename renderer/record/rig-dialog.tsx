import type { JSX } from "preact";
import { useState } from "preact/hooks";
import {
  baudWarning,
  deviceFault,
  DEVICES,
  deviceSettingsSchema,
  isOverTcp,
  parseStreamAddress,
  type Rig,
  rigSchema,
} from "../../app/rig/rig.js";
import { parseInput } from "../../calibration/parse-input.js";
import { axesFault } from "../axes/axes-field.js";
import { codeOf, givingAxes, runsOfMounting } from "../axes/rig-axes.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote, WarningList } from "../components/feedback.js";
import { Checkbox, TextField } from "../components/fields.js";
import { callEngine } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { nameOfRuns, perform } from "../stored-runs/run-edits.js";
import { AmplifierForm } from "./amplifier-form.js";
import { DeviceForm } from "./device-form.js";
import { deviceOf, draftOf, newDraft, rigOf } from "./rig-draft.js";
import { DeleteSaved, faultsByPath, nameFault } from "./saved-form.js";
import { WiringForm } from "./wiring-form.js";

/** Edits `rig`, or sets up a new one. */
export function RigDialog(props: {
  rig?: Rig;
  takenNames: string[];
  onClose(): void;
  onSaved(rig: Rig): void;
}): JSX.Element {
  const { rig: saved, takenNames, onClose, onSaved } = props;
  const [draft, onChange] = useState(() => (saved ? draftOf(saved) : newDraft()));
  const task = useTask();
  const [heard, setHeard] = useState<{ port: string; bytes?: number }>();
  const lineLength = heard?.port === draft.port && draft.device.driver === "text" ? heard.bytes : undefined;
  const faults = faultsByPath(rigSchema, rigOf(draft));
  const overTcp = isOverTcp(draft);
  if (overTcp && !parseStreamAddress(draft.port)) faults.port = "is no whole address";
  const taken = nameFault(draft.name, saved?.name, takenNames);
  const device = draft.port ? deviceSettingsSchema.safeParse(deviceOf(draft)).data : undefined;
  const unfit = device && deviceFault(device);
  const { network } = DEVICES[draft.device.driver];
  const noScale = Object.keys(faults).some((path) => path.endsWith(".scale"));
  const needed = [
    faults.name && "a name",
    faults.port && (network || overTcp ? "an address" : "a port"),
    noScale && "a scale for each force",
  ].filter(Boolean);

  const remapped = saved?.name === draft.name.trim() && !axesFault(draft.axes ?? "") && codeOf(draft) !== codeOf(saved);
  const earlier = remapped ? runsOfMounting(saved.name, saved) : [];
  const [runsToo, setRunsToo] = useState(false);

  const save = (): void =>
    void task.run(async () => {
      const rig = parseInput(rigSchema, rigOf(draft), "The rig");
      await callEngine("rigs.save", rig);
      if (saved && runsToo && earlier.length > 0) await perform(givingAxes(codeOf(rig), earlier, [saved]));
      onClose();
      onSaved(rig);
    });
  const actions = (
    <>
      {needed.length > 0 && <span class="muted still-needed">Still needed: {needed.join(", ")}</span>}
      {saved && <DeleteSaved kind="rigs" saved={saved} onDeleted={onClose} />}
    </>
  );
  const title = saved ? "Edit the rig" : "Set up a rig";
  const blocked = Boolean(taken ?? unfit) || needed.length > 0;
  const parts = { draft, onChange, faults };
  return (
    <Dialog wide {...{ title, blocked, actions, onClose }} submit="Save and connect" onSubmit={save}>
      <ErrorNote>{task.error}</ErrorNote>
      <div class="halves setup">
        <div class="column">
          <TextField
            label="Rig name"
            value={draft.name}
            hint={saved && "A new name saves a copy. Stored runs keep their scales"}
            error={taken}
            onChange={(name) => onChange({ ...draft, name })}
          />
          <DeviceForm {...parts} onHeard={(bytes) => setHeard({ port: draft.port, bytes })} />
          <ErrorNote>{unfit}</ErrorNote>
          <WarningList warnings={[(device && !overTcp && baudWarning(device, lineLength)) || []].flat()} />
          {!network && <AmplifierForm {...parts} />}
        </div>
        <div class="column">
          <WiringForm {...parts} />
          {earlier.length > 0 && (
            <div class="note">
              <Checkbox
                label={`Give the new axes to ${nameOfRuns(earlier)} of this rig too. Tick this only if the dynamometer lay the same way, and the tool travelled the same way.`}
                value={runsToo}
                onChange={setRunsToo}
              />
            </div>
          )}
        </div>
      </div>
    </Dialog>
  );
}
