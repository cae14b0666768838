import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { cutFromName, type NotedCut, settleCut } from "../../app/presentation/conditions-from-name.js";
import { describeTool } from "../../app/presentation/conditions-text.js";
import type { Run } from "../../app/contract/project.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { axesSchema } from "../../calibration/model/axes.js";
import { calibrateRuns } from "../calibrate/working-study.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote, showToast, WorkStatus } from "../components/feedback.js";
import { TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { DEFAULT_TOOL, ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { refreshRuns, runs as projectRuns } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { type ConditionsRow, ConditionsTable, shortfall } from "./conditions-table.js";
import { changedCut } from "./pasted-cuts.js";

const OFFERED_TOOLS = 4;

function distinct<Value>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [JSON.stringify(value), value])).values()];
}

/** The name fills what is missing. A complete cut with no width is a slot, and stays one. */
function firstCut({ name, conditions: { cut = {} } }: Run): NotedCut {
  return cut.rpm && cut.feed && cut.depth ? cut : changedCut(cutFromName(name), cut);
}

/** The cutter, material, axes and cuts of stored runs. What they differ in stays as it is until it is typed over. */
export function ConditionsDialog({ runs, onClose }: { runs: Run[]; onClose(): void }): JSX.Element {
  const tools = distinct(runs.map((run) => run.conditions.tool));
  const materials = distinct(runs.map((run) => run.conditions.material));
  const mappings = distinct(runs.map((run) => run.axes));
  const [tool, setTool] = useState<Tool | undefined>(tools.length === 1 ? tools[0] : undefined);
  const [material, setMaterial] = useState(materials.length === 1 ? materials[0] : undefined);
  const [axes, setAxes] = useState(mappings.length === 1 ? mappings[0] : undefined);
  const [cuts, setCuts] = useState(() => runs.map(firstCut));
  const [proposed] = useState(() =>
    runs.some((run, i) => Object.keys(cuts[i]).length > Object.keys(run.conditions.cut ?? {}).length),
  );
  const [fault, setFault] = useState("");
  const task = useTask();
  const cutter = useRef<HTMLElement>(null);
  // The button that brought up the form has gone, and the focus with it.
  useLayoutEffect(() => cutter.current?.querySelector("select")?.focus(), [tool === undefined]);

  const rows = runs.map(({ name, simulated, conditions }, i): ConditionsRow => ({
    name,
    simulated,
    tool: tool ?? conditions.tool,
    cut: cuts[i],
  }));
  const axesFault = axes && !axesSchema.safeParse(axes).success ? "Name x, y and z once each, such as y,x,-z" : "";
  const knownTools = distinct(projectRuns.value.flatMap((run) => run.conditions.tool ?? [])).slice(-OFFERED_TOOLS);
  const change = (next: NotedCut[]): void => {
    setCuts(next);
    setFault("");
  };
  const propose = (): void => {
    const found = runs.map(({ name }) => cutFromName(name));
    change(cuts.map((cut, i) => changedCut(cut, found[i])));
    if (found.every((cut) => Object.keys(cut).length === 0))
      setFault("These names hold no conditions such as n6000f300ap3ae25.");
  };
  const save = async (): Promise<void> => {
    const changes = runs.map((run, i) => ({
      id: run.id,
      conditions: {
        tool: rows[i].tool,
        cut: settleCut(cuts[i], rows[i].tool),
        material: (material ?? run.conditions.material)?.trim() || undefined,
      },
      ...(axes !== undefined && { axes: axes || "x,y,z" }),
    }));
    await callEngine("runs.update", { changes });
    await refreshRuns();
    onClose();
    const ready = runs.filter((_, i) => !shortfall(rows[i])).map(({ id }) => id);
    showToast({
      message: `Conditions saved. Ready to calibrate: ${ready.length} of ${rows.length}.`,
      action: ready.length > 0 ? { label: "Calibrate", run: () => calibrateRuns(ready) } : undefined,
    });
  };

  return (
    <Dialog
      wide
      title={runs.length === 1 ? `Conditions of ${runs[0].name}` : `Conditions of ${runs.length} runs`}
      onClose={onClose}
      onSubmit={() => task.run(save)}
      submit="Save conditions"
      blocked={task.busy || axesFault !== ""}
    >
      <div class="import-setup">
        <section ref={cutter} class="column" aria-label="Cutter">
          <h3>Cutter</h3>
          {tool ? (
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
                  onClick={() => setTool(DEFAULT_TOOL)}
                />
                {knownTools.map((known) => (
                  <Button label={`Use ${describeTool(known, formatQuantity)}`} onClick={() => setTool(known)} />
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
            <TextField
              label="Axes"
              placeholder={mappings.length > 1 && axes === undefined ? "varies" : "x,y,z"}
              hint="The channels along the feed, across it, and along the tool. If unsure, leave it: Calibrate checks it."
              error={axesFault}
              value={axes ?? ""}
              onChange={setAxes}
            />
          </div>
        </section>
      </div>
      <div class="row">
        <h3>Cuts</h3>
        <span class="muted grow">
          {proposed && "Proposed from the names; please check. "}To paste from a spreadsheet, click a cell and press
          Ctrl+V.
        </span>
        <Button label="Propose from names" onClick={propose} />
      </div>
      <ErrorNote>{fault}</ErrorNote>
      <ConditionsTable rows={rows} onChange={change} onFault={setFault} />
      {rows.some(({ tool, cut }) => cut.tableFeed && !(tool && cut.rpm)) && (
        <p class="note warning">
          A table feed is saved as the feed per tooth, so it is kept only with the cutter and the speed.
        </p>
      )}
      <WorkStatus work={{ ...task, cancel: undefined }} label="Saving" />
    </Dialog>
  );
}
