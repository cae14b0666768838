import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { FIT_NAME, type ListedModel } from "../../app/contract/validation.js";
import { typedModel } from "../../calibration/fit/typed-law.js";
import { LAW_KEYS } from "../../calibration/model/laws/index.js";
import { editStudyUndoably, workingStudy } from "../calibrate/working-study.js";
import { bind } from "../components/binding.js";
import { Button, FileButton } from "../components/button.js";
import { Checkbox } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { CurvesDialog } from "./curves-dialog.js";
import { ModelDialog } from "./model-dialog.js";
import { isComparing, modelList, MOST_MODELS, removeModel } from "./model-list.js";

function dropTypedLaw(): void {
  const change = Object.fromEntries(["coefficients", ...LAW_KEYS].map((key) => [key, undefined]));
  editStudyUndoably("The study's typed coefficients were removed.", change);
}

/** `place` is that of the run on show, which a new curve is taken to be of. */
export function ModelsPanel({ place }: { place: number }): JSX.Element {
  const [editing, setEditing] = useState<{ model?: ListedModel; files?: File[] }>();
  const entries = bind(modelList, "entries");
  const typed = typedModel(workingStudy.value);
  const disabled = entries.value.length >= MOST_MODELS;
  const close = (): void => setEditing(undefined);
  const actions = (
    <>
      <Button label="Add a model…" {...{ disabled }} onClick={() => setEditing({})} />
      <FileButton label="Add curves…" multiple {...{ disabled }} onFiles={(files) => setEditing({ files })} />
    </>
  );
  const remove = (name: string, onClick: () => void): JSX.Element => (
    <Button label="×" class="quiet small" aria-label={`Remove ${name}`} {...{ onClick }} />
  );
  return (
    <Panel title="Models" actions={actions}>
      {entries.value.length === 0 && !typed && (
        <p class="muted">
          Set published coefficients, a saved set, cutting data or your own curves against the same runs.
        </p>
      )}
      {(entries.value.length > 0 || typed) && (
        <ul class="models">
          <li>
            <Checkbox
              label={FIT_NAME}
              disabled={!isComparing.value}
              {...bind(modelList, "fit")}
              value={modelList.value.fit || !isComparing.value}
            />
          </li>
          {typed && (
            <li>
              <Checkbox label={`${typed.name}, of the study`} disabled value onChange={dropTypedLaw} />
              {remove("the study's coefficients", dropTypedLaw)}
            </li>
          )}
          {entries.value.map(({ model }, i) => (
            <li key={model.name}>
              <Checkbox label={model.name} {...bind(bind(entries, i), "ticked")} />
              <Button
                label="Edit…"
                class="quiet small"
                aria-label={`Edit ${model.name}`}
                onClick={() => setEditing({ model })}
              />
              {remove(model.name, () => removeModel(model))}
            </li>
          ))}
        </ul>
      )}
      {editing?.files && <CurvesDialog files={editing.files} place={place} onClose={close} />}
      {editing?.model?.kind === "curves" ? (
        <CurvesDialog model={editing.model} place={place} onClose={close} />
      ) : (
        editing && !editing.files && <ModelDialog model={editing.model} onClose={close} />
      )}
    </Panel>
  );
}
