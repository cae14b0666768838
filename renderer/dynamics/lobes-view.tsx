import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { z } from "zod";
import { type Lobes, type LobesRequest, modesOfTip, type SavedTip } from "../../app/contract/dynamics.js";
import { describePlacing } from "../../app/presentation/conditions-text.js";
import { adviceNote, bestSpeedTable, describeSource, lobePlot } from "../../app/presentation/lobe-views.js";
import { type BestSpeed, spindleSchema } from "../../calibration/dynamics/lobes/best-speeds.js";
import { LOBE_METHODS, type LobeMethod } from "../../calibration/dynamics/lobes/boundary.js";
import { mainMode } from "../../calibration/dynamics/tool-tip.js";
import { speedsBetween, usualSpeeds } from "../../calibration/prediction/stability.js";
import { significant } from "../../calibration/numbers.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { Dialog } from "../components/dialog.js";
import { showFault, WarningList, WorkStatus } from "../components/feedback.js";
import { NumberField, SelectField } from "../components/fields.js";
import { FormAndAnswer } from "../components/form-and-answer.js";
import { Empty, Panel } from "../components/panel.js";
import { Plot } from "../components/plot.js";
import { SaveTableButton, Table } from "../components/table.js";
import { formatQuantity } from "../components/units.js";
import { SaveReportButtons } from "../components/save-report.js";
import { callEngine } from "../engine/api.js";
import { keptForm } from "../engine/kept-forms.js";
import { runs } from "../engine/state.js";
import { useTask } from "../engine/use-call.js";
import { useForceSource } from "../predict/force-source.js";
import { ToolAndCutPanels } from "../predict/plan-panels.js";
import { plan } from "../predict/plan.js";
import { chosenTip, dynamicsView, namedSource, planWithTip, StabilityNote, useToolTips } from "../predict/tool-tip.js";
import { ModesDialog } from "./modes-dialog.js";
import { useLobes, type WantedLobes } from "./use-lobes.js";

const METHODS = { exact: "Exact", "zero-order": "Zero order" };

const settings = keptForm(
  "lobes",
  z.object({
    from: z.number().optional(),
    to: z.number().optional(),
    method: z.enum(LOBE_METHODS),
    spindle: spindleSchema,
  }),
  {
    method: "exact",
    spindle: {},
  },
);

function TipPanel({ tips, tip }: { tips: SavedTip[]; tip?: SavedTip }): JSX.Element {
  const [dialog, setDialog] = useState<"new" | "edit" | "delete">();
  const close = (): void => setDialog(undefined);
  const describe = (axis: "x" | "y"): string => {
    const modes = tip?.[axis]?.modes ?? [];
    return modes.length > 0 ? `${axis}: ${formatQuantity(mainMode(modes)?.frequency, "Hz")}` : `${axis}: rigid`;
  };
  return (
    <Panel
      title="Modes of the tool"
      actions={<Button label="Type modes…" class="quiet small" onClick={() => setDialog("new")} />}
    >
      {tips.length > 0 && (
        <SelectField
          bare
          label="Tapped tool"
          value={tip?.name ?? ""}
          options={[...(tip ? [] : [["", "Choose a tapped tool"] as const]), ...tips.map(({ name }) => name)]}
          hint="The one that you choose becomes the cutter, on Predict too."
          onChange={(name) => tips.filter((each) => each.name === name).forEach(planWithTip)}
        />
      )}
      {tip && (
        <div class="row spread">
          <span class="muted">
            {describe("x")}, {describe("y")}
          </span>
          <span class="row tight">
            <Button label="Edit…" class="quiet small" onClick={() => setDialog("edit")} />
            <Button label="Delete…" class="quiet small" onClick={() => setDialog("delete")} />
          </span>
        </div>
      )}
      {(dialog === "new" || dialog === "edit") && (
        <ModesDialog tip={dialog === "edit" ? tip : undefined} onClose={close} />
      )}
      {dialog === "delete" && tip && (
        <Dialog
          title={`Delete the modes of “${tip.name}”?`}
          submit="Delete"
          onClose={close}
          onSubmit={() => void callEngine("tips.delete", { name: tip.name }).then(close, showFault)}
        >
          <p>The tool and any recorded hits stay in the project.</p>
        </Dialog>
      )}
    </Panel>
  );
}

function SpindlePanel({ usual }: { usual: number[] }): JSX.Element {
  const spindle = bind(settings, "spindle");
  const { from = usual[0], to = usual[1] } = settings.value;
  return (
    <Panel title="Spindle and chart">
      <div class="fields">
        <NumberField optional label="Highest speed" unit="rpm" min={100} {...bind(spindle, "maxRpm")} />
        <NumberField optional label="Power" unit="kW" above={0} max={500} {...bind(spindle, "power")} />
        <NumberField optional label="Torque" unit="N·m" above={0} {...bind(spindle, "torque")} />
        <SelectField<LobeMethod> label="Method" options={METHODS} {...bind(settings, "method")} />
        <NumberField
          optional
          label="Chart from"
          unit="rpm"
          min={10}
          placeholder={String(usual[0] ?? "")}
          {...bind(settings, "from")}
        />
        <NumberField
          optional
          label="Chart to"
          unit="rpm"
          min={100}
          placeholder={String(usual[1] ?? "")}
          error={to <= from ? "Must be above the start" : undefined}
          {...bind(settings, "to")}
        />
      </div>
    </Panel>
  );
}

function BestSpeeds({ lobes, request, stale }: { lobes: Lobes; request?: LobesRequest; stale: boolean }): JSX.Element {
  const table = bestSpeedTable(lobes);
  const task = useTask();
  const take = ({ rpm, depth }: BestSpeed): JSX.Element => {
    const cut = { ...plan.value.cut, rpm, depth: significant(0.995 * depth, 3) };
    return (
      <Button
        label="Plan"
        class="small"
        disabled={stale}
        aria-label={`Plan the cut at ${rpm} rpm`}
        onClick={() => (plan.value = { ...plan.value, cut })}
      />
    );
  };
  const actions = (
    <>
      <SaveReportButtons
        label="Save the report"
        class="small"
        task={task}
        write={request && ((control) => callEngine("lobes.report", request, control))}
      />
      <SaveTableButton {...table} />
    </>
  );
  return (
    <Panel title={table.title} actions={actions}>
      <WorkStatus work={task} />
      <Table {...table} columns={[...table.columns, { header: "Cut", render: take }]} />
      <details>
        <summary>How these are chosen, and what is ignored</summary>
        <p class="muted">{adviceNote(lobes)}</p>
        <p class="muted">{lobes.ignored.join(" ")}</p>
      </details>
    </Panel>
  );
}

export function LobesView(): JSX.Element {
  const { source, panel } = useForceSource();
  const { tips, own, loading } = useToolTips();
  const tip = own ?? tips.find(({ name }) => name === chosenTip.value);

  const { tool, cut: planned } = plan.value;
  const { rpm: _rpm, depth: _depth, ...cut } = planned;
  const { method, spindle } = settings.value;
  const toolTip = tip ? modesOfTip(tip) : {};
  const [low, high] = usualSpeeds({ tool, toolTip, spindle });
  // The planned cut belongs on the chart, unless that would take it down to where the lobes merge.
  const below = significant(0.7 * planned.rpm, 1);
  const usual = [
    below >= low / 3 ? Math.min(low, below) : low,
    spindle.maxRpm ?? Math.max(high, significant(1.1 * planned.rpm, 2)),
  ];
  const { from = usual[0], to = usual[1] } = settings.value;
  const hasScatter = [...(toolTip.x ?? []), ...(toolTip.y ?? [])].some(({ scatter }) => scatter);
  const request: WantedLobes | null =
    source && tip && to > from
      ? {
          source: namedSource(source),
          tool,
          cut,
          toolTip,
          spindle,
          speeds: speedsBetween(from, to),
          method,
          band: hasScatter || "set" in source,
          tip: tip.name,
        }
      : null;
  const lobes = useLobes(
    request,
    source && ("set" in source ? source.set.model : "material" in source && source.material),
    runs.value.flatMap(({ id, status, conditions }) => (conditions.tool ? [[id, status, conditions]] : [])),
  );
  const { value, resume } = lobes;
  const status = resume ? (
    <Button label="Go on refining" class="small" onClick={resume} />
  ) : (
    <WorkStatus work={lobes} label="Solving" />
  );
  return (
    <FormAndAnswer
      inputs={
        <>
          <TipPanel {...{ tips, tip }} />
          <SpindlePanel usual={usual} />
          {panel}
          <ToolAndCutPanels />
        </>
      }
    >
      {!tip && !loading && (
        <Empty title={tips.length > 0 ? "This cutter has not been tapped" : "No tool has been tapped yet"}>
          <p>
            Lobes show the depth at which each speed starts to chatter. They need the tool's modes: tap it, or type
            them.{tips.length > 0 && " Or choose another tool, under Modes of the tool."}
          </p>
          <Button label="Go to the tap test" onClick={() => (dynamicsView.value = "Tap the tool")} />
        </Empty>
      )}
      {source && tip && <StabilityNote besideChart source={source} tip={tip} />}
      {!value && <div class="row">{status}</div>}
      {value && (
        <div class="answer" aria-busy={lobes.stale}>
          <div class="panel lobe-chart">
            <Plot spec={lobePlot(value, planned)} actions={status} />
            {source && !lobes.stale && (
              <p class="muted">
                The cut: {describePlacing(cut, formatQuantity)}. Forces from {describeSource(source)}.
              </p>
            )}
          </div>
          <WarningList warnings={value.warnings} />
          <BestSpeeds lobes={value} request={lobes.drawn} stale={lobes.stale} />
        </div>
      )}
    </FormAndAnswer>
  );
}
