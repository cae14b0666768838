import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { AXIAL_SIGN_NAMES, EDGE_LENGTH_NAMES, METHOD_NAMES } from "../../app/presentation/calibration-text.js";
import { frameOfRun } from "../../app/presentation/run-frame.js";
import type { Frame } from "../../calibration/model/axes.js";
import { leans } from "../../calibration/model/lean.js";
import { AxesField, axesFault } from "../axes/axes-field.js";
import { FrameField } from "../axes/frame-field.js";
import { Button } from "../components/button.js";
import { Checkbox, NumberField, SelectField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { ModesDialog, ResponseDialog } from "./ringing-dialog.js";
import { outcome } from "./study-result.js";
import {
  cutOf,
  editFit,
  editStudy,
  editStudyUndoably,
  storedRunOf,
  tickedEntries,
  workingStudy,
} from "./working-study.js";

const RINGING_NAMES = {
  none: "Not compensated",
  fitted: "Fitted to the cuts",
  modes: "Known modes…",
  response: "Measured response…",
};

function StudyAxes(): JSX.Element {
  const { axes } = workingStudy.value;
  // What was typed counts for as long as the mapping it gave, or left standing, is the current one.
  const [typed, setTyped] = useState<{ text: string; standing: string | undefined }>();
  const text = typed && typed.standing === axes ? typed.text : (axes ?? "");
  const enter = (entered: string): void => {
    const standing = axesFault(entered) ? axes : entered.trim() || undefined;
    setTyped({ text: entered, standing });
    if (standing !== axes) editStudyUndoably("Changed the study's axes.", { axes: standing });
  };
  return (
    <AxesField value={text} inherited={tickedEntries.value.map(storedRunOf).find(Boolean)?.axes} onChange={enter} />
  );
}

/** Shown only where a study has to do with them, so that five slots need none of it. */
function FrameAndBending(): JSX.Element {
  const { frame: stated, mounting, fit = {} } = workingStudy.value;
  const run = tickedEntries.value.map(storedRunOf).find(Boolean);
  const own = run ? frameOfRun(run) : "spindle";
  const frame = stated ?? own;
  const cuts = tickedEntries.value.map((entry) => cutOf(entry));
  const isNarrow = cuts.some(({ width, stepover }) => width ?? stepover);
  const choose = (chosen: Frame): void =>
    editStudyUndoably("Changed the study's frame.", {
      frame: chosen === own ? undefined : chosen,
      mounting: undefined,
    });
  return (
    <>
      {(stated || frame !== "spindle" || cuts.some(leans)) && <FrameField value={frame} onChange={choose} />}
      {frame === "rotating" && (
        <NumberField
          label="Mounting angle"
          unit="°"
          optional
          placeholder="from the torque"
          value={mounting}
          onChange={(angle) => editStudy({ mounting: angle })}
        />
      )}
      {(fit.bending || (isNarrow && outcome.value.value?.study.toolTip?.y)) && (
        <div class="row">
          <Checkbox
            label="Allow for bending"
            value={fit.bending ?? false}
            onChange={(bending) => editFit({ bending: bending || undefined })}
          />
        </div>
      )}
    </>
  );
}

export function MethodPanel(): JSX.Element {
  const { fit = {}, conventions = {} } = workingStudy.value;
  const [dialog, setDialog] = useState<"modes" | "response">();
  const source = fit.ringing?.source ?? "none";
  const method = fit.method ?? (fit.runout ? "waveform" : "mean");
  const chooseRinging = (chosen: keyof typeof RINGING_NAMES): void => {
    if (chosen === "modes" || chosen === "response") setDialog(chosen);
    else editFit({ ringing: chosen === "fitted" ? { source: chosen } : undefined });
  };
  const RingingDialog = dialog === "modes" ? ModesDialog : ResponseDialog;
  return (
    <Panel title="Method">
      <div class="halves method-fields">
        <SelectField
          label="Fit to"
          value={method}
          options={METHOD_NAMES}
          onChange={(chosen) => editFit({ method: chosen })}
        />
        <StudyAxes />
        <SelectField label="Ringing" value={dialog ?? source} options={RINGING_NAMES} onChange={chooseRinging} />
        <div class="row">
          <Checkbox
            label="Find the runout"
            value={fit.runout ?? false}
            onChange={(runout) => editFit({ method, runout })}
          />
        </div>
        <FrameAndBending />
        <SelectField
          label="Edge length"
          value={conventions.edgeLength ?? "projected"}
          options={EDGE_LENGTH_NAMES}
          onChange={(edgeLength) => editStudy({ conventions: { ...conventions, edgeLength } })}
        />
        <SelectField
          label="Axial sign"
          value={conventions.axialSign ?? "standard"}
          options={AXIAL_SIGN_NAMES}
          onChange={(axialSign) => editStudy({ conventions: { ...conventions, axialSign } })}
        />
      </div>
      {(source === "modes" || source === "response") && (
        <Button label={`Edit the ${source}…`} onClick={() => setDialog(source)} />
      )}
      {dialog && (
        <RingingDialog
          ringing={source === "fitted" ? outcome.value.value?.ringing : fit.ringing}
          onClose={() => setDialog(undefined)}
        />
      )}
    </Panel>
  );
}
