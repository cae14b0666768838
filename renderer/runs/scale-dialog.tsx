import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Run, ScaleChange } from "../../app/contract/project.js";
import { groupBy } from "../../calibration/group-by.js";
import { formatNumber } from "../../app/presentation/numbers.js";
import { type ForceInput, forceInputs } from "../../app/presentation/run-scales.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { NumberField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import { runs as allRuns } from "../engine/state.js";
import { nameOfRuns, perform, rescaling } from "../stored-runs/run-edits.js";

/** One input, by its name, of all the runs that have it. */
interface Row {
  name: string;
  /** The scales that its rigs gave it; none for files. */
  known: number[];
  /** For runs from files, whose scale the user must say. */
  needsWas: boolean;
  was?: number;
  is?: number;
  /** The runs differ in their correction, and keep theirs until one is typed. */
  varies: boolean;
}

const correctionOf = ({ correction }: Run, { input }: ForceInput): Partial<Pick<Row, "was" | "is">> =>
  correction?.scales.find((scale) => scale.input === input) ?? {};

function rowsOf(runs: Run[]): Row[] {
  const inputs = runs.flatMap((run) => forceInputs(run).map((input) => ({ ...correctionOf(run, input), ...input })));
  return [...groupBy(inputs, ({ name }) => name)].map(([name, own]) => {
    const ofFiles = own.filter(({ scale }) => scale === undefined);
    const varies = own.some(({ is }) => is !== own[0].is) || ofFiles.some(({ was }) => was !== ofFiles[0].was);
    const known = [...new Set(own.flatMap(({ scale }) => scale ?? []))];
    return {
      name,
      known,
      needsWas: ofFiles.length > 0,
      varies,
      ...(!varies && { was: ofFiles[0]?.was, is: own[0].is }),
    };
  });
}

function changeOf(run: Run, rows: Row[], keepsCrosstalk: boolean): ScaleChange {
  const scales = forceInputs(run).flatMap((each) => {
    const row = rows.find(({ name }) => name === each.name);
    if (!row) return [];
    const { was, is } =
      row.varies && row.is === undefined ? correctionOf(run, each) : { was: each.scale ?? row.was, is: row.is };
    return was && is && was !== is ? [{ input: each.input, was, is }] : [];
  });
  return { id: run.id, scales, crosstalk: keepsCrosstalk ? run.correction?.crosstalk : undefined };
}

/** Corrects a wrong N/V of stored runs. */
export function ScaleDialog({ runs, onClose }: { runs: Run[]; onClose(): void }): JSX.Element {
  const draft = useSignal(rowsOf(runs));
  const rows = draft.value;
  const keepsCrosstalk = useSignal(true);
  const textOf = ({ scales = [], crosstalk }: Partial<ScaleChange> = {}): string => JSON.stringify([scales, crosstalk]);
  const changes = runs
    .map((run) => changeOf(run, rows, keepsCrosstalk.value))
    .filter((change, i) => textOf(change) !== textOf(runs[i].correction));
  const isSplit = allRuns.value.some(({ parent }) => runs.some(({ id }) => id === parent));
  const faultOf = (row: Row, key: "was" | "is"): string | undefined =>
    row[key] === 0 ? "Must not be 0" : key === "was" && row.needsWas && row.is && !row.was ? "Needed" : undefined;
  const field = (row: Row, i: number, key: "was" | "is", label: string, placeholder?: string): JSX.Element => (
    <NumberField bare optional {...{ label, placeholder }} error={faultOf(row, key)} {...bind(bind(draft, i), key)} />
  );
  const columns: Column<Row>[] = [
    { header: "Input", value: ({ name }) => name },
    {
      header: "Recorded with",
      unit: "N/V",
      render: (row, i) => [
        row.known.map((scale) => formatNumber(scale, 6)).join(", "),
        row.needsWas && field(row, i, "was", `Scale that ${row.name} was recorded with`),
      ],
    },
    {
      header: "True scale",
      unit: "N/V",
      render: (row, i) => field(row, i, "is", `True scale of ${row.name}`, row.varies ? "varies" : "the same"),
    },
    {
      header: "Forces",
      unit: "",
      render: ({ known, was, is }) =>
        is ? [...known, ...(was ? [was] : [])].map((scale) => `× ${formatNumber(is / scale)}`).join(", ") : "",
    },
  ];
  const [{ was, is }] = rows;
  const actions = (
    <>
      {runs.some(({ correction }) => correction) && (
        <Button
          label="No correction"
          onClick={() => {
            draft.value = rows.map((row) => ({ ...row, is: undefined, varies: false }));
            keepsCrosstalk.value = false;
          }}
        />
      )}
      <Button
        label={`All as ${rows[0].name}`}
        disabled={!is}
        onClick={() => (draft.value = rows.map((row) => ({ ...row, was, is })))}
      />
    </>
  );
  const changed = runs.filter((run) => changes.some(({ id }) => id === run.id));
  const save = (): Promise<void> => perform(rescaling(`Changed the scale of ${nameOfRuns(changed)}.`, changes));
  const blocked = changes.length === 0 || rows.some((row) => faultOf(row, "was") ?? faultOf(row, "is"));
  return (
    <TaskDialog
      title={`Correct the scale of ${nameOfRuns(runs)}`}
      submit="Correct"
      {...{ blocked, actions, save, onClose }}
    >
      <p class="muted">
        For an amplifier that was set to another range than was entered. Plots, fits and exports follow, the report
        states the correction, and the stored readings stay as they are.
      </p>
      <Table title="Scales" {...{ columns, rows }} />
      <p class="muted">
        {rows.some(({ needsWas }) => needsWas) && "Only the ratio counts, so 1 and 2 doubles a file's forces. "}
        {runs.some(({ rig }) => rig) && "For the runs to come, correct the rig too, under Record. "}
        {isSplit && "Runs that were split off get the same scales. "}
        Saved coefficient sets keep their numbers.
      </p>
    </TaskDialog>
  );
}
