import "./calibrate.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Button, FileButton } from "../components/button.js";
import { WorkStatus } from "../components/feedback.js";
import { SelectField } from "../components/fields.js";
import { Empty } from "../components/panel.js";
import { Tabs } from "../components/tabs.js";
import { runs, showScreen } from "../engine/state.js";
import { type Task, useTask } from "../engine/use-call.js";
import { CampaignBar, isCampaign, prefersChart, showsChart } from "./campaign-bar.js";
import { CampaignChart, ChartFields } from "./campaign-chart.js";
import { GroupPanel } from "./group-panel.js";
import { CoefficientPanels, FeedView } from "./fit-views.js";
import { LibraryDialog } from "./library-dialog.js";
import { MeansDialog } from "./means-dialog.js";
import { MethodPanel } from "./method-panel.js";
import { RunPicker, windowOnView } from "./run-picker.js";
import { SaveSetDialog } from "./save-set-dialog.js";
import { lacksSetup, SetupDialog, SetupPanel } from "./setup-panel.js";
import { openExample, openStudyFiles, SaveStudyDialog } from "./study-files.js";
import { outcome, resume, stop } from "./study-result.js";
import { VerdictBar } from "./verdict-bar.js";
import { WindowEditor } from "./window-editor.js";
import { editFit, isLoaded, replaceStudy, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";
import { remedyOf } from "../../calibration/input-error.js";

type DialogName = "means" | "setup" | "save study" | "save set" | "library";

function NothingTicked({ task }: { task: Task }): JSX.Element {
  if (runs.value.length > 0 || workingStudy.value.runs.length > 0) {
    return (
      <Empty title="No run is ticked">
        <p>Tick runs cut with one tool in one material. Five feeds give useful intervals.</p>
      </Empty>
    );
  }
  return (
    <Empty title="Nothing to calibrate yet">
      <p>Record cuts at several feeds, drop recordings on this window, open a study, or type mean forces.</p>
      <div class="row">
        <Button label="Go to Record" class="primary" onClick={() => showScreen("Record")} />
        <Button label="Try the example" disabled={task.busy} onClick={() => void task.run(openExample)} />
      </div>
    </Empty>
  );
}

/** In place of the plot, with the next step where there is a usual one. */
function NoFit({ onSetup }: { onSetup(): void }): JSX.Element {
  const { error, busy } = outcome.value;
  const [label, step] = lacksSetup()
    ? ["Enter the tool and cut…", onSetup]
    : remedyOf(error) === "waveform-method"
      ? ["Use the waveform method", () => editFit({ method: "waveform" })]
      : error
        ? []
        : ["Calibrate", resume];
  return (
    <Empty title={busy ? "Calibrating…" : "No coefficients yet"}>
      {!busy && label && <Button label={label} class="primary" onClick={step} />}
    </Empty>
  );
}

const VIEWS = ["Chart", "Mean forces", "Windows"] as const;

function PlotPanel({ onSetup }: { onSetup(): void }): JSX.Element {
  const result = outcome.value.value;
  const recordings = tickedEntries.value.flatMap((entry) => {
    const run = storedRunOf(entry);
    return run ? [{ run, index: workingStudy.value.runs.indexOf(entry) }] : [];
  });
  const shown =
    windowOnView.value === undefined
      ? undefined
      : (recordings.find(({ index }) => index === windowOnView.value) ?? recordings.at(0));
  const names = VIEWS.filter((name) =>
    name === "Chart" ? isCampaign.value : name !== "Windows" || recordings.length > 0,
  );
  const view = shown ? "Windows" : showsChart.value ? "Chart" : "Mean forces";
  const show = (name: (typeof VIEWS)[number]): void => {
    windowOnView.value = name === "Windows" ? recordings[0].index : undefined;
    prefersChart.value = name === "Chart";
  };
  return (
    <section class="panel grow plot-panel" aria-label="Plot">
      {names.length > 1 && (
        <header>
          <Tabs label="Plot" names={names} value={view} onChange={show} />
          {view === "Chart" && result && <ChartFields result={result} />}
          {shown && (
            <SelectField
              bare
              label="Run on view"
              value={shown.index}
              options={recordings.map(({ run, index }) => [index, run.name] as const)}
              onChange={(index) => (windowOnView.value = index)}
            />
          )}
        </header>
      )}
      {shown ? (
        <WindowEditor key={`${shown.index} ${shown.run.scaling.matrix}`} {...shown} />
      ) : result && view === "Chart" ? (
        <CampaignChart result={result} />
      ) : result ? (
        <FeedView result={result} />
      ) : (
        <NoFit onSetup={onSetup} />
      )}
    </section>
  );
}

export function CalibrateScreen(): JSX.Element {
  const [dialog, setDialog] = useState<DialogName>();
  const task = useTask();
  const { value: result, busy } = outcome.value;
  const hasRuns = tickedEntries.value.length > 0;
  const close = (): void => setDialog(undefined);
  const opener = (name: DialogName) => (): void => setDialog(name);
  const openStudy = (files: File[]): void => void task.run((control) => openStudyFiles(files, control));
  const startAgain = (): void => replaceStudy({ runs: [] }, "A new study was started.");
  if (!isLoaded.value) return <div class="screen" />;
  return (
    <div class="screen split calibrate">
      <div class="column">
        <RunPicker onTypeMeans={opener("means")} />
        <SetupPanel onEdit={opener("setup")} />
        <MethodPanel />
      </div>
      <div class={result?.verdict.pending ? "column checking" : "column"} aria-busy={busy}>
        <div class="row study-bar">
          <h2>{workingStudy.value.name ?? "Study"}</h2>
          {hasRuns && result?.simulated && <span class="badge warning">Simulated</span>}
          <div class="grow">
            {busy && (
              <WorkStatus
                work={{ ...outcome.value, cancel: outcome.value.progress && stop }}
                label={result?.verdict.pending ? "Checking" : "Calibrating"}
              />
            )}
          </div>
          <Button label="New" title="Start again from the newest runs" onClick={startAgain} />
          <FileButton label="Open study…" multiple disabled={task.busy} onFiles={openStudy} />
          <Button label="Save study…" disabled={!hasRuns} onClick={opener("save study")} />
          <Button label="Library…" onClick={opener("library")} />
          <Button label="Save to library…" disabled={!result || busy} onClick={opener("save set")} />
          <Button label="Validate" class="primary" disabled={!result} onClick={() => showScreen("Validate")} />
        </div>
        {hasRuns && <CampaignBar />}
        <WorkStatus work={task} label="Opening" />
        {!busy && <WorkStatus work={outcome.value} />}
        {hasRuns && result && <VerdictBar result={result} />}
        {hasRuns ? <PlotPanel onSetup={opener("setup")} /> : <NothingTicked task={task} />}
        {hasRuns &&
          result &&
          (result.groups ? (
            <GroupPanel result={result} groups={result.groups} />
          ) : (
            <CoefficientPanels result={result} />
          ))}
      </div>
      {dialog === "means" && (
        <MeansDialog
          onClose={close}
          onApplied={() => setDialog(tickedEntries.value.length > 0 && lacksSetup() ? "setup" : undefined)}
        />
      )}
      {dialog === "setup" && <SetupDialog onClose={close} />}
      {dialog === "save study" && <SaveStudyDialog onClose={close} />}
      {dialog === "save set" && result && <SaveSetDialog result={result} onClose={close} />}
      {dialog === "library" && <LibraryDialog current={result} onClose={close} />}
    </div>
  );
}
