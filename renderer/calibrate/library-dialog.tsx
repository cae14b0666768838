import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { coefficientTable } from "../../app/presentation/calibration-tables.js";
import { type Fact, termsOf } from "../../app/presentation/calibration-text.js";
import { functionFacts, groupTable, withIntervals } from "../../app/presentation/campaign-tables.js";
import { setPlots } from "../../app/presentation/set-plots.js";
import { compareSets, differenceTable, setTable } from "../../app/presentation/set-tables.js";
import { type CoefficientSet, FIT_ON_VIEW, type SetComparison, type StudyResult } from "../../app/contract/studies.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { showFault, WarningList, WorkStatus } from "../components/feedback.js";
import { Checkbox } from "../components/fields.js";
import { Empty, Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { type Column, SaveTableButton, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns } from "../engine/state.js";
import { type Answer, useCall, useListing, useTask } from "../engine/use-call.js";
import { predictWithSet } from "../predict/plan.js";
import { FactLines, shownFindings } from "./fit-views.js";
import { tickedStudy } from "./study-result.js";
import { replaceStudy, storedRunOf } from "./working-study.js";

function Comparison({
  sets,
  answer,
}: {
  sets: Parameters<typeof setPlots>[0];
  answer: Answer<SetComparison>;
}): JSX.Element {
  const { differences = [], tests = [], warnings = [] } = answer.busy ? {} : (answer.value ?? {});
  const table = differenceTable(differences);
  return (
    <Panel title="Comparison" actions={<SaveTableButton {...table} />}>
      <WorkStatus work={answer} />
      {tests.map(({ summary }) => (
        <p class="note">{summary}</p>
      ))}
      <WarningList warnings={warnings} />
      <div class="halves set-plots">
        {setPlots(sets).map((spec) => (
          <Plot key={spec.title} spec={spec} height={300} />
        ))}
      </div>
      <Table {...table} />
    </Panel>
  );
}

function SetDetails({ set, onClose }: { set: CoefficientSet; onClose(): void }): JSX.Element {
  const { name } = set;
  const task = useTask();
  const [recomputed, setRecomputed] = useState<StudyResult>();
  const [deleting, setDeleting] = useState(false);
  const recompute = (): Promise<void> =>
    task.run(async (control) => setRecomputed(await callEngine("sets.recompute", { name }, control)));
  const open = (): Promise<void> =>
    task.run(async (control) => {
      const study = await callEngine("sets.open", { name }, control);
      await refreshRuns();
      replaceStudy(study, `The study of "${name}" was opened.`);
      const gone = study.runs
        .filter((entry) => entry.id !== undefined && !storedRunOf(entry))
        .map((entry) => entry.name);
      if (gone.length > 0)
        showFault(`Deleted since, and so left out of this fit: ${gone.join(", ")}. The set is as it was.`);
      onClose();
    });
  const remove = (): Promise<void> => task.run(() => callEngine("sets.delete", { name }));
  const button = (label: string, onClick: () => unknown, look?: string): JSX.Element => (
    <Button key={label} label={label} class={look} disabled={task.busy} onClick={onClick} />
  );
  const actions = deleting
    ? [button("Keep it", () => setDeleting(false)), button("Delete for good", remove, "danger")]
    : [
        button("Predict with it", () => predictWithSet(name)),
        button("Open its study", open),
        button("Recompute", recompute),
        button("Delete…", () => setDeleting(true)),
      ];
  const runs = set.study.runs
    .filter(({ role }) => role !== "excluded")
    .map((run) => run.name + (run.role === "check" ? " (check)" : ""));
  const facts: Fact[] = [
    ...termsOf(set, formatQuantity),
    ...shownFindings(set),
    ...functionFacts(set),
    ["Runs", runs.join(", ")],
  ];
  const both = recomputed && [set, { ...recomputed, name: "Recomputed" }];
  const changed = recomputed?.warnings.some(({ code }) => code === "set-changed");
  return (
    <>
      <Panel title={name} actions={actions}>
        <WorkStatus work={task} />
        {recomputed && !changed && (
          <p class="note" role="status">
            Recomputed: the coefficients are the same.
          </p>
        )}
        <div class="halves">
          <FactLines facts={facts} />
          {!set.groups && <Table {...coefficientTable(set)} title="Saved coefficients" />}
        </div>
        {set.groups && <Table {...withIntervals(groupTable(set.groups))} />}
        <WarningList warnings={(recomputed ?? set).warnings} />
      </Panel>
      {both && changed && (
        <Comparison sets={both} answer={{ busy: false, value: compareSets(both, [{ p: null, shareRuns: true }]) }} />
      )}
    </>
  );
}

/** The project's saved sets. `current` is the fit on view, which can be compared with them. */
export function LibraryDialog({ current, onClose }: { current?: StudyResult; onClose(): void }): JSX.Element {
  const listing = useListing("sets.list");
  const sets = listing.value ?? [];
  const [names, setNames] = useState<string[]>([]);
  const [withCurrent, setWithCurrent] = useState(false);
  const chosen = names.flatMap((name) => sets.filter((set) => set.name === name));
  const compared = [...chosen, ...(withCurrent && current ? [{ ...current, name: FIT_ON_VIEW }] : [])];
  const asked = {
    names: chosen.map(({ name }) => name),
    study: compared.length > chosen.length ? tickedStudy.value : undefined,
  };
  const comparison = useCall("sets.compare", compared.length > 1 ? asked : null);
  const table = setTable(sets, formatQuantity);
  const tick: Column<CoefficientSet> = {
    header: "Pick",
    render: ({ name }) => (
      <Checkbox
        bare
        label={`Pick ${name}`}
        value={names.includes(name)}
        onChange={(picked) => setNames(picked ? [...names, name] : names.filter((other) => other !== name))}
      />
    ),
  };
  return (
    <Dialog wide title="Library of coefficient sets" onClose={onClose}>
      <WorkStatus work={listing} />
      {listing.value?.length === 0 && (
        <Empty title="No sets yet">
          <p>Calibrate some runs, and then choose "Save to library".</p>
        </Empty>
      )}
      {sets.length > 0 && (
        <>
          <div class="library">
            <Table {...table} columns={[tick, ...table.columns]} />
          </div>
          <div class="row">
            {current && <Checkbox label="Compare with the fit on view" value={withCurrent} onChange={setWithCurrent} />}
            <span class="muted grow">Pick one set to use it, or several to compare them.</span>
            {sets.length > 1 && <Button label="Compare all" onClick={() => setNames(sets.map(({ name }) => name))} />}
            <SaveTableButton {...setTable(sets)} />
          </div>
        </>
      )}
      {compared.length > 1 ? (
        <Comparison sets={compared} answer={comparison} />
      ) : (
        chosen[0] && <SetDetails key={chosen[0].name} set={chosen[0]} onClose={onClose} />
      )}
    </Dialog>
  );
}
