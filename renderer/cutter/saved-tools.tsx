import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { SavedTool } from "../../app/contract/project.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import { toolSchema } from "../../calibration/model/conditions.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { showFault } from "../components/feedback.js";
import { SelectField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { session } from "../engine/state.js";
import { useListing } from "../engine/use-call.js";

function SaveToolDialog(props: { tool: Tool; saved: SavedTool[]; onClose(): void }): JSX.Element {
  const { tool, saved, onClose } = props;
  const name = useSignal(describeTool(tool, formatQuantity).replaceAll("\u00a0", " "));
  const taken = saved.some((other) => other.name === name.value.trim());
  const fault = name.value.trim() === "" ? "Needed" : taken ? "Another tool has this name" : undefined;
  const save = (): Promise<unknown> => callEngine("tools.save", { name: name.value, tool });
  return (
    <TaskDialog title="Save the tool" submit="Save" blocked={fault !== undefined} {...{ save, onClose }}>
      <TextField label="Name of the tool" error={fault} {...bindSignal(name)} />
      <p class="muted">It is kept in this project, and offered wherever a cutter is entered.</p>
    </TaskDialog>
  );
}

/** Fills a tool form from the project's saved tools, and adds the form's `tool` to them. */
export function SavedTools({ tool, onChoose }: { tool?: Tool; onChoose(tool: Tool): void }): JSX.Element {
  const saved = useListing("tools.list").value ?? [];
  const [saving, setSaving] = useState(false);
  const text = (some: Tool): string => JSON.stringify(toolSchema.parse(some));
  const current = tool && saved.find((each) => text(each.tool) === text(tool));
  const readOnly = session.value?.project.readOnly;
  // The form keeps the tool, so saving it again takes this back.
  const forget = ({ name }: SavedTool): void => void callEngine("tools.delete", { name }).catch(showFault);
  return (
    <div class="saved-tools">
      {saved.length > 0 && (
        <SelectField
          bare
          label="Saved tool"
          value={current?.name ?? ""}
          options={[...(current ? [] : [["", "Choose a saved tool"] as const]), ...saved.map(({ name }) => name)]}
          onChange={(name) => saved.filter((each) => each.name === name).forEach((each) => onChoose(each.tool))}
        />
      )}
      {current ? (
        <Button label="Forget this tool" class="small" disabled={readOnly} onClick={() => forget(current)} />
      ) : (
        <Button label="Keep as a tool…" class="small" disabled={!tool || readOnly} onClick={() => setSaving(true)} />
      )}
      {saving && tool && <SaveToolDialog {...{ tool, saved }} onClose={() => setSaving(false)} />}
    </div>
  );
}
