import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { isSameTool } from "../../calibration/model/tool-and-cut.js";
import { SIMULATED_PLAN, type TestPlan, testPlanSchema } from "../../app/rig/test-plan.js";
import { Dialog } from "../components/dialog.js";
import { ErrorNote } from "../components/feedback.js";
import { NumberField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { useTask } from "../engine/use-call.js";
import { useMaterials } from "../predict/materials.js";
import { DeleteSaved, faultsByPath, nameFault } from "./saved-form.js";

function nextFeed(feeds: number[]): number {
  const [last, before = 0] = [...feeds].reverse();
  return withoutRoundingNoise(last + Math.abs(last - before));
}

/** Edits `plan`, or makes a new one that starts out `like` another. `done` counts the plan's runs so far. */
export function PlanDialog(props: {
  plan?: TestPlan;
  like?: TestPlan;
  takenNames: string[];
  done: number;
  onClose(): void;
}): JSX.Element {
  const { plan: saved, like = SIMULATED_PLAN, takenNames, done, onClose } = props;
  const [plan, setPlan] = useState<TestPlan>(saved ?? { ...like, name: "" });
  const task = useTask();
  const materials = useMaterials().map(({ name }) => name);
  const { name, tool, cut, feeds } = plan;
  const change = (fields: Partial<TestPlan>): void => setPlan({ ...plan, ...fields });
  const faults = faultsByPath(testPlanSchema, plan);
  const taken = nameFault(name, saved?.name, takenNames);
  const startsOver =
    saved?.name === name &&
    done > 0 &&
    !(isSameTool(tool, saved.tool) && JSON.stringify(cut) === JSON.stringify(saved.cut));

  const save = (): void => void (taken || task.run(() => callEngine("plans.save", plan).then(onClose)));
  const actions = (
    <>
      {saved && <DeleteSaved kind="plans" saved={saved} onDeleted={onClose} />}
      <button class="primary" disabled={Boolean(taken) || Object.keys(faults).length > 0}>
        Save plan
      </button>
    </>
  );
  return (
    <Dialog
      title={saved ? "Edit the test plan" : "New test plan"}
      wide
      onClose={onClose}
      onSubmit={save}
      actions={actions}
    >
      <div class="halves setup">
        <div class="column">
          <div class="halves">
            <TextField
              label="Plan name"
              value={name}
              hint={saved ? "A new name saves a copy" : "Needed. Its runs are named and tagged with it"}
              error={taken ?? (name && faults.name)}
              onChange={(name) => change({ name })}
            />
            <TextField
              label="Material"
              value={plan.material ?? ""}
              hint={`An amplifier range is suggested for ${materials.join(", ")}`}
              onChange={(material) => change({ material: material || undefined })}
            />
          </div>
          <h3>Tool</h3>
          <ToolForm tool={tool} onChange={(tool) => change({ tool })} />
          <h3>Cut</h3>
          <CutForm tool={tool} cut={cut} omit={["feed"]} onChange={(cut) => change({ cut })} />
        </div>
        <div class="column">
          <h3>Feeds, in the order of cutting</h3>
          <div class="fields">
            {feeds.map((feed, i) => (
              <NumberField
                label={`Feed ${i + 1}`}
                unit="mm/tooth"
                above={0}
                value={feed}
                hint={formatQuantity(feed * tool.flutes * cut.rpm, "mm/min")}
                error={feed === Math.max(...feeds) ? faults.feeds : undefined}
                onChange={(value) => change({ feeds: feeds.map((other, k) => (k === i ? value : other)) })}
              />
            ))}
          </div>
          <div class="row">
            <button
              type="button"
              disabled={feeds.length >= 100}
              onClick={() => change({ feeds: [...feeds, nextFeed(feeds)] })}
            >
              Add a feed
            </button>
            <button type="button" disabled={feeds.length === 1} onClick={() => change({ feeds: feeds.slice(0, -1) })}>
              Remove the last
            </button>
          </div>
          {Object.keys(faults).every((path) => path === "name") && (
            <CutterDrawing tool={tool} cut={{ ...cut, feed: feeds[0] }} />
          )}
        </div>
      </div>
      {startsOver && (
        <p class="note warning">
          With another tool or cut the plan starts again. Its {done} runs are kept, with the conditions they were given.
        </p>
      )}
      <ErrorNote>{task.error}</ErrorNote>
    </Dialog>
  );
}
