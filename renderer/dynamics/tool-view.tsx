import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Taps } from "../../app/contract/dynamics.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import { describeDelay, fitPlot, modeTable } from "../../app/presentation/tap-views.js";
import { SIMULATED } from "../../app/rig/rig.js";
import type { TappedMode, TapTest } from "../../calibration/dynamics/taps/tap-test.js";
import { mainMode } from "../../calibration/dynamics/tool-tip.js";
import { bind, bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { showToast } from "../components/feedback.js";
import { Checkbox, NumberField, SelectField } from "../components/fields.js";
import { FormAndAnswer, useFormFault } from "../components/form-and-answer.js";
import { Panel } from "../components/panel.js";
import { removeColumn, SaveTableButton, Table } from "../components/table.js";
import { type CallControl, callEngine } from "../engine/api.js";
import { session } from "../engine/state.js";
import { enteredTool } from "../predict/plan.js";
import { chosenTip, planWithTip, showLobes, useToolTips } from "../predict/tool-tip.js";
import { tapsOf, toolDraft, useTapResult } from "./tap-draft.js";
import { TapReportButton, TapResults } from "./tap-results.js";
import { TapSources } from "./tap-sources.js";
import { useToolName } from "./tool-name.js";

const DIRECTIONS = { x: "x, along the feed", y: "y, across the feed", xy: "Both: the tool is alike all round" };

function SaveModesDialog(props: { taps: Taps; simulated: boolean; onClose(): void }): JSX.Element {
  const { taps, simulated, onClose } = props;
  const { tips } = useToolTips();
  const halfTapped = tips.find(({ name, x, y }) => name === chosenTip.value && !(x && y));
  const { name, blocked, fields, keep } = useToolName({ tool: simulated ? SIMULATED.tool : halfTapped?.tool });
  const before = tips.find((tip) => tip.name === name);
  const chosen = useSignal<keyof typeof DIRECTIONS | undefined>(toolDraft.value.along);
  const direction = chosen.value ?? (before?.x && !before.y ? "y" : "x");
  const directions = (["x", "y"] as const).filter((axis) => direction.includes(axis));
  const replaced = directions.filter((axis) => before?.[axis]);
  const save = async (control: CallControl): Promise<void> => {
    await callEngine("tips.saveTaps", { name, directions, taps }, control);
    const tip = await keep();
    // The cutter that the user is planning with stays, until they ask for this one's lobes.
    if (enteredTool()) chosenTip.value = name;
    else planWithTip(tip);
    toolDraft.value = { ...toolDraft.value, isSaved: true };
    const open = (["x", "y"] as const).find((axis) => !directions.includes(axis) && !before?.[axis]);
    showToast({
      message: `Saved the modes in ${directions.join(" and ")} under “${name}”.${open ? ` Now tap it in ${open}.` : ""}`,
      topic: "modes",
      action: { label: "Show the lobes", run: () => showLobes(tip) },
    });
  };
  const hint =
    replaced.length > 0 ? `This replaces the modes that are saved for ${replaced.join(" and ")}.` : undefined;
  return (
    <TaskDialog title="Save the modes under a tool" submit="Save" working="Saving" {...{ save, blocked, onClose }}>
      {fields}
      <SelectField<typeof direction>
        label="Direction of the hits"
        options={DIRECTIONS}
        hint={hint}
        {...bindSignal(chosen)}
        value={direction}
      />
    </TaskDialog>
  );
}

function SaveModesButton({ result }: { result?: { simulated: boolean } }): JSX.Element {
  const [saving, setSaving] = useState<{ taps: Taps; simulated: boolean }>();
  const faulty = useFormFault();
  const taps = tapsOf(toolDraft.value);
  return (
    <>
      <Button
        label="Save the modes…"
        class="primary"
        disabled={!result || faulty || session.value?.project.readOnly}
        onClick={() => taps && result && setSaving({ taps, simulated: result.simulated })}
      />
      {saving && <SaveModesDialog {...saving} onClose={() => setSaving(undefined)} />}
    </>
  );
}

function FitPanel({ band }: { band?: TapTest["band"] }): JSX.Element {
  const options = bind(toolDraft, "options");
  const { add = [], drop = [], flip = false } = options.value;
  const near = useSignal<number | undefined>(undefined);
  const addMode = (): void => {
    if (near.value) bind(options, "add").onChange([...add, near.value]);
    near.value = undefined;
  };
  const undo = add.length + drop.length > 0 && (
    <Button
      label="Undo my changes of modes"
      class="quiet small"
      onClick={() => options.onChange({ ...options.value, add: [], drop: [] })}
    />
  );
  const [from, to] = band?.map((hertz) => String(Math.round(hertz))) ?? [];
  return (
    <Panel title="Fit" actions={undo}>
      <div class="fields with-button">
        <NumberField optional label="Fit from" unit="Hz" min={0} placeholder={from} {...bind(toolDraft, "from")} />
        <NumberField
          optional
          label="Fit to"
          unit="Hz"
          above={toolDraft.value.from ?? 0}
          placeholder={to}
          {...bind(toolDraft, "to")}
        />
        <NumberField optional label="Missing mode near" unit="Hz" above={0} {...bindSignal(near)} />
        <Button label="Add the mode" disabled={!near.value} onClick={addMode} />
        <NumberField
          optional
          label="Sensor's mass"
          unit="g"
          min={0}
          max={1000}
          placeholder="0"
          {...bind(options, "sensorMass")}
        />
        <Checkbox label="Flip the sign" {...bind(options, "flip")} value={flip} />
      </div>
    </Panel>
  );
}

/** The half-width is rounded up to the value's last digit. */
function withHalfWidth(value: number, half?: number): string {
  const decimals = Math.max(value < 100 ? 1 : 0, String(value).split(".")[1]?.length ?? 0);
  const scale = 10 ** decimals;
  return half ? `${value.toFixed(decimals)} ± ${(Math.ceil(half * scale) / scale).toFixed(decimals)}` : String(value);
}

function ModesPanel({ modes, misfit, delay }: TapTest): JSX.Element {
  const table = modeTable(modes);
  const dropped = bind(bind(toolDraft, "options"), "drop");
  const drop = ({ frequency }: TappedMode): void => dropped.onChange([...(dropped.value ?? []), frequency]);
  const main = mainMode(modes);
  // Each interval shares its value's cell, to leave the hits their room.
  const columns = table.columns.flatMap((column, i, all) => {
    const half = all[i + 1]?.header === "±" ? all[i + 1] : undefined;
    const render = (mode: TappedMode): string =>
      withHalfWidth(Number(column.value(mode)), half && Number(half.value(mode)));
    return column.header === "±" ? [] : [{ ...column, render }];
  });
  return (
    <Panel title={`Modes: misfit ${formatNumber(100 * misfit, 2)} %`} actions={<SaveTableButton {...table} />}>
      <Table
        title="Modes"
        rows={modes}
        columns={[...columns, { ...removeColumn("mode", drop), header: "Drop" }]}
        selected={(mode) => mode === main}
      />
      <p class="muted">
        {main && "The marked mode yields most, and chatters first. "}
        {describeDelay(delay)}
      </p>
    </Panel>
  );
}

export function ToolView(): JSX.Element {
  const answer = useTapResult(toolDraft);
  const test = answer.value?.of === "tool" ? answer.value : undefined;
  const taps = tapsOf(toolDraft.value);
  const empty = (
    <p>
      Fix an accelerometer to the tool's tip, and hit the tip opposite it five times in one direction. Or add files of
      hits, or of a finished response, as text, UFF, MAT or WAV.
    </p>
  );
  return (
    <FormAndAnswer
      inputs={
        <>
          <TapSources draft={toolDraft} />
          {taps && <FitPanel band={test?.band} />}
          <div class="row">
            <SaveModesButton result={answer.busy ? undefined : test} />
            <TapReportButton draft={toolDraft} />
          </div>
        </>
      }
    >
      <TapResults draft={toolDraft} {...{ answer, empty }} plots={test ? [fitPlot(test, test.modes)] : []}>
        {test && <ModesPanel {...test} />}
      </TapResults>
    </FormAndAnswer>
  );
}
