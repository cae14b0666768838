import type { JSX } from "preact";
import { z } from "zod";
import { useState } from "preact/hooks";
import { TEST_COLUMNS } from "../../app/contract/predict.js";
import { axisTitle } from "../../app/presentation/plot.js";
import type { OrthogonalTest } from "../../calibration/oblique/orthogonal-tests.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { WorkStatus } from "../components/feedback.js";
import { NumberField, type NumberLimits, TextField } from "../components/fields.js";
import { Panel } from "../components/panel.js";
import { type Column, removeColumn, SaveTableButton, Table } from "../components/table.js";
import { callEngine, upload } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { keptForm } from "../engine/kept-forms.js";

type Row = Partial<OrthogonalTest>;

export const BLANK_MATERIAL = { name: "", edgeForces: false, tests: [] as Row[] };
/** The material being edited. */
export const draft = keptForm<typeof BLANK_MATERIAL>(
  "material",
  z.object({ name: z.string(), edgeForces: z.boolean(), tests: z.array(z.record(z.string(), z.number().optional())) }),
  BLANK_MATERIAL,
);

const setTests = (tests: Row[]): void => bind(draft, "tests").onChange(tests);

const limitsOf = (key: keyof OrthogonalTest): NumberLimits =>
  key === "rake" ? { above: -90, below: 90 } : key === "thrustForce" ? {} : { above: 0 };

const COLUMNS: Column<Row>[] = [
  { header: "Test", render: (_, row) => row + 1 },
  ...TEST_COLUMNS.map(({ key, header, unit }): Column<Row> => ({
    header,
    unit,
    value: (test) => test[key],
    render(_, row) {
      const cell = bind(bind(bind(draft, "tests"), row), key);
      return <NumberField bare label={`${header} of test ${row + 1}`} unit={unit} {...limitsOf(key)} {...cell} />;
    },
  })),
  removeColumn("test", (_, row) => setTests(draft.value.tests.toSpliced(row, 1))),
];

function AddTableDialog({ onClose }: { onClose(): void }): JSX.Element {
  const [text, setText] = useState("");
  const task = useTask();
  const add = (source: () => Promise<{ text: string } | { path: string }>): Promise<void> =>
    task.run(async () => {
      setTests([...draft.value.tests, ...(await callEngine("materials.readTests", await source()))]);
      onClose();
    });
  const open = (file?: File): unknown =>
    file && add(async () => ({ path: await upload(crypto.randomUUID(), file.name, file) }));
  const headers = TEST_COLUMNS.map(({ header, unit }) => axisTitle({ label: header, unit })).join(", ");
  const paste = (): unknown => add(async () => ({ text }));
  const hint = `Columns: ${headers}.`;
  return (
    <Dialog title="Add a table of tests" submit="Add tests" blocked={!text.trim()} onSubmit={paste} onClose={onClose}>
      <TextField label="Paste from a spreadsheet" rows={8} hint={hint} value={text} onChange={setText} />
      <label class="row">
        Or open a CSV file
        <input type="file" accept=".csv,.tsv,.txt" onChange={(event) => open(event.currentTarget.files?.[0])} />
      </label>
      <WorkStatus work={task} />
    </Dialog>
  );
}

export function TestsPanel(): JSX.Element {
  const [adding, setAdding] = useState(false);
  const { tests } = draft.value;
  const table = { title: "Orthogonal tests", columns: COLUMNS, rows: tests };
  // The next test usually differs in its chip only.
  const { rake, speed, width } = tests.at(-1) ?? {};
  const actions = (
    <>
      <Button label="Add a test" onClick={() => setTests([...tests, { rake, speed, width }])} />
      <Button label="Paste or open a table…" onClick={() => setAdding(true)} />
      {tests.length > 0 && <SaveTableButton {...table} />}
    </>
  );
  return (
    <Panel title={table.title} actions={actions}>
      {tests.length > 0 ? (
        <Table {...table} />
      ) : (
        <p class="muted">
          Turn a tube or plane a rib with a straight edge, and measure the two forces and the chip's thickness. Add a
          row for each test: the more rakes, speeds and feeds, the more cuts the material covers.
        </p>
      )}
      {adding && <AddTableDialog onClose={() => setAdding(false)} />}
    </Panel>
  );
}
