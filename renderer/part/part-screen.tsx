import "./part.css";
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { PartRequest, PartResult, PathColumns } from "../../app/contract/part.js";
import { coefficientTable } from "../../app/presentation/calibration-tables.js";
import type { ShownPart } from "../../app/presentation/part-plots.js";
import { markTable, partFacts, recordingFacts, stretchTable } from "../../app/presentation/part-tables.js";
import type { Warning } from "../../calibration/warnings.js";
import { Button } from "../components/button.js";
import { TONES, WarningList, WorkStatus } from "../components/feedback.js";
import { FormAndAnswer } from "../components/form-and-answer.js";
import { Empty, Panel } from "../components/panel.js";
import { SaveReportButtons } from "../components/save-report.js";
import { TablePanel } from "../components/table.js";
import { formatQuantity, shownWords } from "../components/units.js";
import { callEngine, saveDownload } from "../engine/api.js";
import { type Answer, useAnswer, useListing, useTask } from "../engine/use-call.js";
import { useForceSource } from "../predict/force-source.js";
import { namedSource } from "../predict/tool-tip.js";
import { MapPlot, PathPlot, PointedPlace } from "./part-plots.js";
import { partStudy, program, recording, setUp } from "./part-state.js";
import { ProgramText } from "./program-text.js";
import { RecordingPanel } from "./recording-panel.js";
import { CutterPanel, ProgramButtons, ProgramPanel, StockPanel } from "./set-up-panels.js";

/** A number is worked with once, and not at each of its digits. */
const PAUSE_MS = 250;
/** A program may have thousands. The report and the CSV are the places for those. */
const MOST_ROWS = 500;

/** The part's forces, worked out again after each change. `stop` ends that until the next change, or `resume`. */
function useCutPart(
  request: PartRequest | undefined,
  inputs: unknown,
): Answer<PartResult> & { cancel(): void; resume?(): void } {
  const key = JSON.stringify([
    request && { ...request, study: { ...request.study, runs: 0 } },
    setUp.value.stock,
    setUp.value.compensation,
    inputs,
  ]);
  const question = useMemo(() => ({}), [key, program.value]);
  const [stopped, setStopped] = useState<object>();
  const isStopped = stopped === question;
  const answer = useAnswer<PartResult>(
    request && !isStopped
      ? async (control) => {
          await new Promise((resume) => setTimeout(resume, PAUSE_MS));
          return callEngine("part.cut", request, control);
        }
      : null,
    [question],
  );
  return { ...answer, cancel: () => setStopped(question), resume: isStopped ? () => setStopped(undefined) : undefined };
}

function Cure({ raised, result }: { raised: Warning; result: PartResult }): JSX.Element | null {
  const { axes } = raised;
  const stock = raised.code === "stock" && result.recording?.betterStock;
  const change = (part: Partial<typeof setUp.value>) => (): void => void (setUp.value = { ...setUp.value, ...part });
  if (axes) return <Button label={`Use ${axes}`} onClick={change({ axes })} />;
  return stock ? <Button label="Try that stock" onClick={change({ stock })} /> : null;
}

function Summary({ result, request }: { result: PartResult; request: PartRequest }): JSX.Element {
  const task = useTask();
  const { recording: laid, simulated } = result;
  const facts = [...partFacts(result, formatQuantity), ...(laid ? recordingFacts(laid, laid.error) : [])];
  const actions = (
    <>
      {simulated && <span class="badge warning">Simulated</span>}
      <SaveReportButtons
        label="Save report"
        class="small"
        task={task}
        write={(control) => callEngine("part.report", request, control)}
      />
    </>
  );
  return (
    <Panel title={`Forces from ${result.source}`} actions={actions}>
      <dl class="part-facts">
        {facts.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <WorkStatus work={task} label="Writing the report" />
    </Panel>
  );
}

function Details({ result }: { result: PartResult }): JSX.Element {
  const { fit, marked, recording: laid } = result;
  const stretches = laid?.stretches.slice(0, MOST_ROWS);
  return (
    <>
      {fit && (
        <TablePanel {...coefficientTable(fit)}>
          <p class={`note ${TONES[fit.verdict.level]}`}>{shownWords(fit.verdict.wording ?? fit.verdict.summary)}</p>
        </TablePanel>
      )}
      {stretches && <TablePanel {...stretchTable(stretches)} />}
      {marked.length > 0 && <TablePanel {...markTable(marked.slice(0, MOST_ROWS))} />}
    </>
  );
}

function OpenPart({ gcode }: { gcode: string }): JSX.Element {
  const { source, loading, panel } = useForceSource();
  const tips = useListing("tips.list").value;
  const saving = useTask();
  const [study, run] = [partStudy.value, recording.value];
  const isFitted = run && setUp.value.fitted;
  const named = !isFitted && source ? namedSource(source) : undefined;
  const request = typeof study !== "string" && (isFitted || named) ? { study, source: named } : undefined;
  const savedAt = !isFitted && source && ("set" in source ? source.set.model : "material" in source && source.material);
  const answer = useCutPart(tips && request, [run, savedAt, tips?.map((tip) => tip.savedAt)]);
  const result = request && answer.value;

  // The last picture of the work stays until the next one comes.
  const [preview, setPreview] = useState<PathColumns>();
  useEffect(() => {
    setPreview((held) => (answer.busy ? ((answer.progress?.preview as PathColumns | undefined) ?? held) : undefined));
  }, [answer.progress, answer.busy]);
  const stock = request?.study.runs[0].stock;
  const shown = useMemo(
    (): ShownPart | undefined => (preview && stock ? { path: preview, stock } : result),
    [preview, result],
  );
  const saveCsv = (): void =>
    void saving.run(async (control) => request && saveDownload(await callEngine("part.table", request, control)));
  const lacking = typeof study === "string" ? study : !request && !loading && "Choose where the forces come from.";
  const isGrave = ({ code }: Warning): boolean => ["rapid-in-material", "unstable", "axes", "stock"].includes(code);
  const warnings = (grave: boolean): JSX.Element | undefined =>
    result && (
      <WarningList
        warnings={result.warnings.filter((each) => isGrave(each) === grave && each.code !== "part-limits")}
        action={(raised) => <Cure {...{ raised, result }} />}
      />
    );

  const inputs = (
    <>
      <ProgramPanel />
      <RecordingPanel isLaid={result?.recording !== undefined && !answer.busy} />
      <StockPanel />
      <CutterPanel />
      {!isFitted && panel}
    </>
  );
  return (
    <FormAndAnswer inputs={inputs}>
      <WorkStatus work={answer} label="Cutting the stock" />
      <WorkStatus work={saving} label="Writing the table" />
      {answer.resume && (
        <div class="note row spread">
          <span>The work was stopped.</span>
          <Button label="Start again" onClick={answer.resume} />
        </div>
      )}
      {lacking && <p class="note">{lacking}</p>}
      <div class="answer" aria-busy={answer.busy}>
        {result && request && <Summary {...{ result, request }} />}
        {warnings(true)}
      </div>
      <section
        class={shown ? "panel part-views" : "panel part-views text-only"}
        aria-label="The part"
        aria-busy={answer.busy && !preview}
      >
        {shown && <MapPlot part={shown} />}
        <ProgramText key={program.value?.name} text={gcode} path={shown?.path} />
        {shown && <PathPlot key={gcode} part={shown} onCsv={saveCsv} />}
        {shown && <PointedPlace path={shown.path} />}
      </section>
      <div class="answer" aria-busy={answer.busy}>
        {warnings(false)}
        {result && <Details result={result} />}
      </div>
    </FormAndAnswer>
  );
}

export function PartScreen(): JSX.Element {
  if (program.value) return <OpenPart gcode={program.value.gcode} />;
  return (
    <div class="screen">
      <Empty title="Forces along a G-code program">
        <p>
          Open a three-axis program, and give its block and its cutters. You then see the forces all along its path, and
          can lay a recording over them or calibrate from it.
        </p>
        <ProgramButtons primary />
      </Empty>
    </div>
  );
}
