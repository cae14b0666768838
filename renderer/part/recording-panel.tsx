// The recording that is laid over the part, and what can be made of it.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../app/presentation/numbers.js";
import { axesSchema } from "../../calibration/model/axes.js";
import type { Warning } from "../../calibration/warnings.js";
import { AxesField } from "../axes/axes-field.js";
import { calibratePart, calibrateRuns } from "../calibrate/working-study.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { WarningList, WorkStatus } from "../components/feedback.js";
import { Checkbox, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns, runs, session } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { adding, remember } from "../stored-runs/run-edits.js";
import { partStudy, program, recording, setUp } from "./part-state.js";

/** So that the example has an override to find. A plan's program asks for none. */
const SIMULATED_OVERRIDE = 0.9;

const choose = (id?: number): void => void (setUp.value = { ...setUp.value, recording: id, axes: undefined });

/** `isLaid` says whether the recording has been found to belong to the program. */
export function RecordingPanel({ isLaid }: { isLaid: boolean }): JSX.Element {
  const task = useTask();
  const [made, setMade] = useState<{ of: number; ids: number[]; warnings: Warning[] }>();
  const [typedAxes, setTypedAxes] = useState<string>();
  const [run, study, { plan, gcode = "" }] = [recording.value, partStudy.value, program.value ?? {}];
  const isReady = typeof study !== "string" && !task.busy && !session.value?.project.readOnly;
  const stored = runs.value.filter(({ status }) => status !== "recording").toReversed();

  const simulate = (): void =>
    void task.run(async (control) => {
      if (typeof study === "string") return;
      const { id } = await callEngine("part.simulate", { study, override: plan ? 1 : SIMULATED_OVERRIDE }, control);
      await refreshRuns();
      choose(id);
    });
  const makeRuns = (): void =>
    void task.run(async (control) => {
      if (!plan || !run) return;
      const { runs: added, warnings } = await callEngine("part.planRuns", { ...plan, gcode, id: run.id }, control);
      await refreshRuns();
      const ids = added.map(({ id }) => id);
      remember(adding(`Made ${counted(ids.length, "run")} of the plan.`, ids));
      setMade({ of: run.id, ids, warnings });
    });
  const typeAxes = (text: string): void => {
    const isValid = text === "" || axesSchema.safeParse(text).success;
    setTypedAxes(isValid ? undefined : text);
    if (isValid) setUp.value = { ...setUp.value, axes: text || undefined };
  };
  const calibrate = (beside: boolean) => (): void => void (typeof study !== "string" && calibratePart(study, beside));
  const own = made?.of === run?.id && made?.ids.every((id) => stored.some((each) => each.id === id)) ? made : undefined;
  return (
    <Panel title="Recording">
      <SelectField
        bare
        label="Recording of this program"
        options={[[0, "None"], ...stored.map(({ id, name }) => [id, name] as const)]}
        value={run?.id ?? 0}
        onChange={(id) => choose(id || undefined)}
      />
      {run ? (
        <>
          <AxesField
            inherited={run.axes}
            hint="The force on the tool along the machine's X, Y and Z"
            value={typedAxes ?? setUp.value.axes ?? ""}
            onChange={typeAxes}
          />
          <Checkbox label="Take the coefficients from this recording" {...bind(setUp, "fitted")} />
          <div class="row">
            {plan && !own && (
              <Button label="Make the plan's runs" class="primary" disabled={!isLaid || !isReady} onClick={makeRuns} />
            )}
            {own && (
              <Button label="Calibrate from the plan's runs" class="primary" onClick={() => calibrateRuns(own.ids)} />
            )}
            {!plan && (
              <Button label="Calibrate from this part" class="primary" disabled={!isLaid} onClick={calibrate(false)} />
            )}
            {!plan && <Button label="Add to the study" disabled={!isLaid} onClick={calibrate(true)} />}
          </div>
          {own && <WarningList warnings={own.warnings} />}
        </>
      ) : (
        <div class="row">
          <Button label="Cut it on the simulated rig" disabled={!isReady} onClick={simulate} />
        </div>
      )}
      <WorkStatus work={task} />
    </Panel>
  );
}
