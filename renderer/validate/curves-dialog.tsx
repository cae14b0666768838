import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { KeptCurve, ListedModel } from "../../app/contract/validation.js";
import { describeCut } from "../../app/presentation/conditions-text.js";
import { axesFault } from "../axes/axes-field.js";
import { tickedStudy } from "../calibrate/study-result.js";
import { cutOf, storedRunOf } from "../calibrate/working-study.js";
import { bind } from "../components/binding.js";
import { TaskDialog } from "../components/dialog.js";
import { Checkbox, NumberField, SelectField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { type CallControl, callEngine, upload } from "../engine/api.js";
import { putModel } from "./model-list.js";

export type CurvesModel = Extract<ListedModel, { kind: "curves" }>;

const EVERY_RUN = "";
const TEETH = { found: "Find out", all: "All teeth that cut", one: "One tooth alone" };
const stem = (name: string): string => name.replace(/\.[a-z]\w*$/i, "");

/** Adds `files` as one model, the first of them for the run at `place`. Or edits `model`. */
export function CurvesDialog(props: {
  files?: File[];
  model?: CurvesModel;
  place: number;
  onClose(): void;
}): JSX.Element {
  const { files = [], model, place, onClose } = props;
  const runs = tickedStudy.value.runs.map((entry) => ({
    key: entry.id ?? entry.name ?? "",
    name: storedRunOf(entry)?.name ?? entry.name ?? "",
    cut: describeCut(cutOf(entry), formatQuantity),
  }));
  const usualRun = ({ name }: File, i: number): string | number =>
    (runs.find((run) => stem(run.name) === stem(name)) ?? runs.at(files.length > 1 ? i : place))?.key ?? EVERY_RUN;
  const first = model?.curves[0];
  const draft = useSignal({
    name: model?.name ?? (files.length > 1 ? "My model" : stem(files[0].name).slice(0, 190) || "My model"),
    runs: model?.curves.map((curve) => curve.runs?.[0] ?? EVERY_RUN) ?? files.map(usualRun),
    ...{
      axes: first?.axes ?? "",
      scale: first?.scale,
      rpm: first?.rpm,
      teeth: first?.teeth ?? ("found" as keyof typeof TEETH),
    },
    ...{ response: first?.response ?? true, columns: "", table: "", unit: undefined as number | undefined },
  });
  const { name, axes, scale, rpm, teeth, response, columns, table } = draft.value;
  const names = (model?.curves ?? files).map((each) => each.name.slice(0, 200));

  const read = async (control: CallControl): Promise<string[]> => {
    const [batch, ids] = [crypto.randomUUID(), new Array<string>()];
    const reading = { columns: columns.trim() || undefined, table: table.trim() || undefined, scale: draft.value.unit };
    try {
      for (const file of files) {
        const path = await upload(batch, file.name, file, control.signal);
        ids.push((await callEngine("curves.add", { path, ...reading }, control)).id);
      }
      return ids;
    } catch (error) {
      await callEngine("curves.delete", { ids });
      throw error;
    } finally {
      await callEngine("import.discard", { batch });
    }
  };
  const save = async (control: CallControl): Promise<void> => {
    const ids = model?.curves.map(({ id }) => id) ?? (await read(control));
    const settings = {
      axes: axes.trim() || undefined,
      scale,
      rpm,
      teeth: teeth === "found" ? undefined : teeth,
      response,
    };
    const curves = ids.map((id, i): KeptCurve => {
      const run = draft.value.runs[i];
      return { id, name: names[i], runs: run === EVERY_RUN ? undefined : [run], ...settings };
    });
    putModel({ kind: "curves", name, curves }, model);
  };
  const options = runs.map((run): [string | number, string] => [run.key, `${run.name}: ${run.cut}`]);
  const blocked = name.trim() === "" || axesFault(axes) !== undefined || scale === 0 || draft.value.unit === 0;
  return (
    <TaskDialog
      title={model ? `Edit ${model.name}` : "Add curves"}
      submit={model ? "Apply" : "Add"}
      working="Reading"
      {...{ save, blocked, onClose }}
    >
      <TextField label="Name of the model" {...bind(draft, "name")} />
      {names.map((file, i) => (
        <SelectField<string | number>
          label={`${file} is of`}
          options={[
            ...options,
            [EVERY_RUN, "Every run"],
            ...(options.some(([key]) => key === draft.value.runs[i]) || draft.value.runs[i] === EVERY_RUN
              ? []
              : [[draft.value.runs[i], "A run that is not ticked"] as const]),
          ]}
          {...bind(bind(draft, "runs"), i)}
        />
      ))}
      <p class="muted">
        A curve is the force on the tool against angle or time, for one tooth or many revolutions. Its phase is found.
      </p>
      <details open={Boolean(model)}>
        <summary>Axes, units and columns</summary>
        <div class="halves">
          <TextField
            label="Its axes"
            placeholder="x,y,z"
            hint="Its columns that give x, y and z"
            error={axesFault(axes)}
            {...bind(draft, "axes")}
          />
          {model ? (
            <NumberField optional label="Multiply its forces by" placeholder="1" {...bind(draft, "scale")} />
          ) : (
            <NumberField optional label="Newtons per unit" placeholder="As its headings say" {...bind(draft, "unit")} />
          )}
          <NumberField
            optional
            label="Its speed"
            unit="rpm"
            above={0}
            placeholder="The run's"
            hint="For a curve against time"
            {...bind(draft, "rpm")}
          />
          <SelectField<keyof typeof TEETH> label="It is the force of" options={TEETH} {...bind(draft, "teeth")} />
          {!model && (
            <TextField
              label="Columns"
              placeholder="angle,x,y,z"
              hint="Or t for time, and - to skip one"
              {...bind(draft, "columns")}
            />
          )}
          {!model && <TextField label="Sheet or matrix" placeholder="The first" {...bind(draft, "table")} />}
        </div>
        <Checkbox
          label="Pass it through the dynamometer's response, where the study has one"
          {...bind(draft, "response")}
        />
      </details>
    </TaskDialog>
  );
}
