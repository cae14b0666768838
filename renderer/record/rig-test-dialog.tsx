import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type AirFigures, RIG_TEST_TIME, type RigTestReport } from "../../app/contract/rig-test.js";
import { AIR_COLUMNS, LEVEL_WORDS } from "../../app/presentation/rig-test-text.js";
import type { Rig } from "../../app/rig/rig.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { showFault, TONES, WarningList, WorkStatus } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { type Column, Table } from "../components/table.js";
import { shownWords } from "../components/units.js";
import { callEngine, saveDownload } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";

const TIMES = [RIG_TEST_TIME.least, RIG_TEST_TIME.usual, 60].map(
  (seconds) => [seconds, `Listen for ${seconds} s`] as const,
);
const COLUMNS: Column<AirFigures>[] = [
  { header: "Force", value: ({ name }) => name },
  ...AIR_COLUMNS.map(({ key, header, unit }): Column<AirFigures> => ({
    header,
    unit,
    decimals: 2,
    value: (axis) => axis[key],
  })),
];

function Report({ report: { verdict, findings, axes, warnings } }: { report: RigTestReport }): JSX.Element {
  return (
    <>
      <p class={`note ${TONES[verdict.level]}`} role="status">
        <strong>{verdict.summary}</strong>
      </p>
      <dl class="findings">
        {findings.map(({ topic, level, text, wording }) => (
          <>
            <dt>
              <span class={`badge ${TONES[level]}`}>{LEVEL_WORDS[level]}</span> {topic}
            </dt>
            <dd>{shownWords(wording ?? text)}</dd>
          </>
        ))}
      </dl>
      <WarningList warnings={warnings} />
      {axes.length > 0 && <Table title="Forces in air" columns={COLUMNS} rows={axes} />}
    </>
  );
}

export function RigTestDialog({ rig, onClose }: { rig: Rig; onClose(): void }): JSX.Element {
  const [seconds, setSeconds] = useState(RIG_TEST_TIME.usual);
  const [report, setReport] = useState<RigTestReport>();
  const task = useTask();
  useEffect(() => task.cancel, []);
  const listen = (): void =>
    void task.run(async (control) => {
      setReport(undefined);
      setReport(await callEngine("live.testRig", { name: rig.name, seconds }, control));
    });
  const save = (): void => void callEngine("live.saveRigTest", undefined).then(saveDownload, showFault);
  const actions = (
    <>
      {report && <Button label="Save the dialogue and raw bytes…" onClick={save} />}
      <Button label={report ? "Test again" : "Start the test"} class="primary" disabled={task.busy} onClick={listen} />
    </>
  );
  return (
    <Dialog title={`Test ${rig.name}${rig.simulated ? " (simulated)" : ""}`} {...{ actions, onClose }}>
      <div class="row rig-test-start">
        <span>Keep the tool in air, with the spindle and the coolant off. Do not touch the dynamometer.</span>
        <SelectField<number>
          bare
          label="Length of the test"
          options={TIMES}
          value={seconds}
          disabled={task.busy}
          onChange={setSeconds}
        />
      </div>
      <WorkStatus work={task} label="Connecting" />
      {report && <Report report={report} />}
    </Dialog>
  );
}
