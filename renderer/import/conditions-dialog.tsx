import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { cutFromName } from "../../app/presentation/conditions-from-name.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import type { Run } from "../../app/contract/project.js";
import { changedFactors, type FactorChange, factorNames, withoutFactors } from "../../calibration/model/factors.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { changedCut, type NotedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { AxesField, axesFault } from "../axes/axes-field.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote, WorkStatus } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { tableFeedLost, TableFeedOffer } from "../cutter/table-feed.js";
import { ToolForm } from "../cutter/tool-form.js";
import { lengthUnit, runs as projectRuns } from "../engine/state.js";
import { useCall, useTask } from "../engine/use-call.js";
import { nameOfRuns, perform, relabelling } from "../stored-runs/run-edits.js";
import { type ConditionsRow, ConditionsTable, shortfall } from "./conditions-table.js";
import { FactorList } from "./factor-fields.js";
import { pastedConditions, type PastePlace } from "./pasted-cuts.js";
import { usePastedTable } from "./pasted-table.js";
import { frameOfRun } from "../../app/presentation/run-frame.js";
import type { Frame } from "../../calibration/model/axes.js";
import { FrameField } from "../axes/frame-field.js";

const OFFERED_TOOLS = 4;

function distinct<Value>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

/** The name fills what is missing. A complete cut with no width is a slot, and stays one. */
function firstCut({ name, conditions }: Run): NotedCut {
  const cut = notedCut(conditions);
  return cut.rpm && (cut.feed ?? cut.tableFeed) && cut.depth ? cut : changedCut(cutFromName(name), cut);
}

/** The cutter, material, axes, frame, cuts and factors of stored runs. What they differ in stays as it is until it is typed over. */
export function ConditionsDialog(props: {
  runs: Run[];
  justImported: boolean;
  pasted?: string;
  onClose(): void;
}): JSX.Element {
  const { runs, justImported, onClose } = props;
  const tools = distinct(runs.map((run) => run.conditions.tool));
  const materials = distinct(runs.map((run) => run.conditions.material));
  const mappings = distinct(runs.map((run) => run.axes));
  const [tool, setTool] = useState<Tool | undefined>(tools.length === 1 ? tools[0] : undefined);
  const [material, setMaterial] = useState(materials.length === 1 ? materials[0] : undefined);
  const [axes, setAxes] = useState(mappings.length === 1 ? mappings[0] : undefined);
  const frames = distinct(runs.map(frameOfRun));
  const [frame, setFrame] = useState<Frame>();
  const [cuts, setCuts] = useState(() => runs.map(firstCut));
  const [proposed] = useState(() =>
    runs.some((run, i) => Object.keys(cuts[i]).length > Object.keys(notedCut(run.conditions)).length),
  );
  const [entering, setEntering] = useState(tool !== undefined);
  const [factors, setFactors] = useState(() => runs.map(({ conditions }) => conditions.factors));
  // A column stays while it is empty.
  const [names, setNames] = useState(() => factorNames(runs.map(({ conditions }) => conditions)));
  const [fault, setFault] = useState("");
  const [leftOut, setLeftOut] = useState("");
  const [hasPasted, setHasPasted] = useState(false);
  const task = useTask();
  const cutter = useRef<HTMLElement>(null);
  // The button that brought up the form has gone, and the focus with it.
  useLayoutEffect(() => cutter.current?.querySelector<HTMLElement>(".fields select")?.focus(), [entering]);
  const repeated = useCall("runs.repeated", justImported ? { ids: runs.map(({ id }) => id) } : null).value ?? [];

  const rows = runs.map((run, i): ConditionsRow => ({
    name: run.name,
    run,
    tool: tool ?? run.conditions.tool,
    cut: cuts[i],
    factors: factors[i],
  }));
  const knownTools = distinct(projectRuns.value.flatMap((run) => run.conditions.tool ?? [])).slice(-OFFERED_TOOLS);
  const lost = runs.map((run, i) => tableFeedLost(run.conditions, rows[i]));
  const keepTableFeeds = (): void =>
    setCuts(cuts.map((cut, i) => (lost[i] ? changedCut(cut, { tableFeed: lost[i] }) : cut)));
  const enterCutter = (known?: Tool): void => {
    setTool(known);
    setEntering(true);
  };
  const change = (next: NotedCut[]): void => {
    setCuts(next);
    setFault("");
  };
  const changeFactors = (changes: FactorChange[]): void => {
    const next = factors.map((own, i) => changedFactors(own, changes[i]));
    setFactors(next);
    setNames([...new Set([...names, ...factorNames(next.map((own) => ({ factors: own })))])]);
  };
  const dropFactor = (name: string): void => {
    setFactors(factors.map((own) => withoutFactors(own, [name])));
    setNames(names.filter((other) => other !== name));
  };
  const known = [...new Set([...names, ...factorNames(projectRuns.value.map(({ conditions }) => conditions))])];
  const paste = (text: string, at: PastePlace = { row: 0 }): void => {
    try {
      const pasted = pastedConditions(text, runs, { ...at, factors: names, known }, lengthUnit.value);
      change(cuts.map((cut, i) => changedCut(cut, pasted.cuts[i])));
      changeFactors(pasted.factors);
      setLeftOut(pasted.remark);
      setHasPasted(true);
    } catch (error) {
      setFault((error as Error).message);
    }
  };
  usePastedTable(paste, { inDialog: true });
  useLayoutEffect(() => void (props.pasted && paste(props.pasted)), []);
  const propose = (): void => {
    const found = runs.map(({ name }) => cutFromName(name));
    change(cuts.map((cut, i) => changedCut(cut, found[i])));
    if (found.every((cut) => Object.keys(cut).length === 0))
      setFault("These names hold no conditions such as n6000f300ap3ae25.");
  };
  const save = async (): Promise<void> => {
    const changes = runs.map((run, i) => ({
      id: run.id,
      conditions: withNotedCut(
        {
          tool: rows[i].tool,
          material: (material ?? run.conditions.material)?.trim() || undefined,
          factors: factors[i],
          frame: frame ?? run.conditions.frame,
        },
        cuts[i],
      ),
      ...(axes !== undefined && { axes: axes.trim() || "x,y,z" }),
    }));
    const ready = runs.filter((_, i) => !shortfall(rows[i])).map(({ id }) => id);
    const remark = `Ready to calibrate: ${ready.length} of ${rows.length}.`;
    const next =
      ready.length > 0 ? { label: "Calibrate", run: () => calibrateRuns(ready, { withTheRest: true }) } : undefined;
    await perform({ ...relabelling(`Saved the conditions of ${nameOfRuns(runs)}.`, changes), remark }, next);
    onClose();
  };

  return (
    <Dialog
      wide
      title={runs.length === 1 ? `Conditions of ${runs[0].name}` : `Conditions of ${runs.length} runs`}
      onClose={onClose}
      onSubmit={() => void task.run(save)}
      submit="Save conditions"
      edited={hasPasted || undefined}
      blocked={task.busy || axesFault(axes ?? "") !== undefined}
    >
      {repeated.length > 0 && (
        <p class="note warning">
          {repeated.length === runs.length
            ? "The project held these readings already"
            : `The project held the readings of ${repeated.length} of these runs already`}
          , so it has them twice now. To take the import back, choose Cancel and then Undo.
        </p>
      )}
      <div class="import-setup">
        <section ref={cutter} class="column" aria-label="Cutter">
          <h3>Cutter</h3>
          {entering ? (
            <ToolForm value={tool} onChange={setTool} />
          ) : (
            <>
              <p class="muted">
                {tools.length > 1
                  ? "These runs differ in their cutter."
                  : "A calibration needs the cutter, and so does turning a table feed into the feed per tooth."}
              </p>
              <div class="row">
                <Button
                  label="Enter the cutter"
                  class={tools.length > 1 ? undefined : "primary"}
                  onClick={() => enterCutter()}
                />
                {knownTools.map((known) => (
                  <Button label={`Use ${describeTool(known, formatQuantity)}`} onClick={() => enterCutter(known)} />
                ))}
              </div>
            </>
          )}
        </section>
        <section class="column" aria-label="Workpiece and dynamometer">
          <h3>Workpiece and dynamometer</h3>
          <div class="halves">
            <TextField
              label="Material"
              placeholder={materials.length > 1 && material === undefined ? "varies" : undefined}
              value={material ?? ""}
              onChange={(text) => setMaterial(text.slice(0, 200))}
            />
            <AxesField
              inherited={mappings.length > 1 && axes === undefined ? "varies" : undefined}
              hint="If unsure, leave it: Calibrate checks it."
              value={axes ?? ""}
              onChange={setAxes}
            />
            <FrameField value={frame ?? (frames.length === 1 ? frames[0] : undefined)} onChange={setFrame} />
          </div>
        </section>
      </div>
      <div class="row">
        <h3>Cuts</h3>
        <span class="muted grow">
          {proposed && "Proposed from the names; please check. "}Ctrl+V pastes a table with headings, or cells where you
          click.
        </span>
        <Button label="Propose from names" onClick={propose} />
      </div>
      <ErrorNote>{fault}</ErrorNote>
      {leftOut && <p class="note warning">{leftOut}</p>}
      <FactorList
        {...{ names, known }}
        onAdd={(name) => setNames([...new Set([...names, name])])}
        onDrop={dropFactor}
      />
      {lost.some(Boolean) && <TableFeedOffer onKeep={keepTableFeeds} />}
      <ConditionsTable rows={rows} factors={names} onChange={change} onFactors={changeFactors} onPaste={paste} />
      <WorkStatus work={{ ...task, cancel: undefined }} label="Saving" />
    </Dialog>
  );
}
