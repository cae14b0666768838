import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import type { TapResult } from "../../app/contract/dynamics.js";
import type { PlotSpec } from "../../app/presentation/plot.js";
import { hitPlots, hitTable } from "../../app/presentation/tap-views.js";
import type { ListedHit } from "../../calibration/dynamics/taps/accepted-hits.js";
import { bind } from "../components/binding.js";
import { Button, ToggleButton } from "../components/button.js";
import { ErrorNote, WarningList, WorkStatus } from "../components/feedback.js";
import { Checkbox } from "../components/fields.js";
import { Empty, Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { type Column, SaveTableButton, Table } from "../components/table.js";
import { shownWords } from "../components/units.js";
import { SaveReportButtons } from "../components/save-report.js";
import { callEngine } from "../engine/api.js";
import { type Answer, useTask } from "../engine/use-call.js";
import { type TapDraft, tapsOf } from "./tap-draft.js";

export function TapReportButton({ draft }: { draft: Signal<TapDraft> }): JSX.Element {
  const task = useTask();
  const taps = tapsOf(draft.value);
  return (
    <>
      <SaveReportButtons
        label="Save the report"
        task={task}
        write={taps ? (control) => callEngine("taps.report", taps, control) : undefined}
      />
      <WorkStatus work={task} />
    </>
  );
}

function HitsPanel({
  draft,
  result,
  shown,
}: {
  draft: Signal<TapDraft>;
  result: TapResult;
  shown: Signal<number>;
}): JSX.Element {
  const table = hitTable(result.hits, result.of === "dynamometer" ? result.along : undefined);
  const [, source, peak, , verdict] = table.columns;
  const leaveOut = bind(bind(draft, "options"), "leaveOut");
  const left = leaveOut.value ?? [];
  const columns: Column<ListedHit>[] = [
    {
      header: "Use",
      render: ({ hit, cause }) => (
        <Checkbox
          bare
          label={`Use hit ${hit}`}
          disabled={cause && cause !== "left-out"}
          value={!left.includes(hit) && (!cause || cause === "left-out")}
          onChange={(use) => leaveOut.onChange(use ? left.filter((other) => other !== hit) : [...left, hit])}
        />
      ),
    },
    {
      header: "Show",
      render: ({ hit }) => (
        <ToggleButton
          label={`Hit ${hit}`}
          class="small"
          value={shown.value === hit}
          onChange={(on) => (shown.value = on ? hit : 0)}
        />
      ),
    },
    ...(result.hits.some((hit, i, all) => hit.source === all[i - 1]?.source) ? [source] : []),
    peak,
    {
      ...verdict,
      render: (hit) => (
        <span class={hit.cause ? "wrapping-cell refused" : undefined}>
          {shownWords(hit.wording ?? String(verdict.value(hit)))}
        </span>
      ),
    },
  ];
  return (
    <Panel
      title={`Hits: ${result.hits.length - result.refused.length} of ${result.hits.length} used`}
      actions={<SaveTableButton {...table} />}
    >
      <Table title="Hits" rows={result.hits} columns={columns} selected={({ hit }) => hit === shown.value} />
    </Panel>
  );
}

/** A test's answer beside its hits, and below them its plots or those of one hit. `empty` says how to begin. */
export function TapResults(props: {
  draft: Signal<TapDraft>;
  answer: Answer<TapResult>;
  empty: ComponentChildren;
  plots: PlotSpec[];
  children: ComponentChildren;
}): JSX.Element {
  const { draft, answer } = props;
  const { value: result } = answer;
  const shown = useSignal(0);
  const index = shown.value > 0 ? shown.value - 1 : result?.of === "nothing" ? 0 : -1;
  const plots = result?.hits[index] ? hitPlots(result.hits[index], result.traces[index]) : props.plots;
  const back = result?.hits[index] && props.plots.length > 0 && (
    <Button label="Show the average" class="small" onClick={() => (shown.value = 0)} />
  );
  return (
    <>
      <WorkStatus work={answer} label="Analysing" />
      {!result && !answer.busy && !answer.error && <Empty title="No hits yet">{props.empty}</Empty>}
      {result && (
        <div class="answer" aria-busy={answer.busy}>
          {result.of === "nothing" && <ErrorNote>{shownWords(result.wording ?? result.fault)}</ErrorNote>}
          <div class="tap-tables">
            {props.children}
            {result.hits.length > 0 && <HitsPanel {...{ draft, result, shown }} />}
          </div>
          <WarningList warnings={result.warnings} />
          <div class="panel dynamics-plots">
            {plots.map((spec, i) => (
              <Plot
                key={spec.lanes?.length}
                actions={i === 0 && back}
                spec={result.simulated ? { ...spec, title: `${spec.title} (simulated)` } : spec}
              />
            ))}
          </div>
        </div>
      )}
    </>
  );
}
