import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { isSameTool } from "../../calibration/model/tool-and-cut.js";
import { SIMULATED_PLAN, type TestPlan, testPlanSchema } from "../../app/rig/test-plan.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { FEED, NumberField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { useMaterials } from "../predict/materials.js";
import { DeleteSaved, faultsByPath, nameFault } from "./saved-form.js";

function withNextFeed(feeds: number[]): number[] {
  const [last, before = 0] = [...feeds].reverse();
  return [...feeds, withoutRoundingNoise(last + Math.abs(last - before))];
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
  const draft = useSignal<TestPlan>(saved ?? { ...like, name: "" });
  const plan = draft.value;
  const materials = useMaterials().map(({ name }) => name);
  const { name, tool, cut, feeds } = plan;
  const feedList = bind(draft, "feeds");
  const faults = faultsByPath(testPlanSchema, plan);
  const taken = nameFault(name, saved?.name, takenNames);
  const startsOver =
    saved?.name === name &&
    done > 0 &&
    !(isSameTool(tool, saved.tool) && JSON.stringify(cut) === JSON.stringify(saved.cut));

  return (
    <TaskDialog
      wide
      title={saved ? "Edit the test plan" : "New test plan"}
      submit="Save plan"
      blocked={Boolean(taken) || Object.keys(faults).length > 0}
      save={() => callEngine("plans.save", plan)}
      actions={saved && <DeleteSaved kind="plans" saved={saved} onDeleted={onClose} />}
      onClose={onClose}
    >
      <div class="halves setup">
        <div class="column">
          <div class="halves">
            <TextField
              label="Plan name"
              hint={saved ? "A new name saves a copy" : "Needed. Its runs are named and tagged with it"}
              error={taken ?? (name && faults.name)}
              {...bind(draft, "name")}
            />
            <TextField
              label="Material"
              value={plan.material ?? ""}
              hint={`An amplifier range is suggested for ${materials.join(", ")}`}
              onChange={(material) => bind(draft, "material").onChange(material || undefined)}
            />
          </div>
          <h3>Tool</h3>
          <ToolForm {...bind(draft, "tool")} />
          <h3>Cut</h3>
          <CutForm tool={tool} omit={["feed"]} {...bind(draft, "cut")} />
        </div>
        <div class="column">
          <h3>Feeds, in the order of cutting</h3>
          <div class="fields">
            {feeds.map((feed, i) => (
              <NumberField
                label={`Feed ${i + 1}`}
                {...FEED}
                hint={formatQuantity(feed * tool.flutes * cut.rpm, "mm/min")}
                error={feed === Math.max(...feeds) ? faults.feeds : undefined}
                {...bind(feedList, i)}
              />
            ))}
          </div>
          <div class="row">
            <Button
              label="Add a feed"
              disabled={feeds.length >= 100}
              onClick={() => feedList.onChange(withNextFeed(feeds))}
            />
            <Button
              label="Remove the last"
              disabled={feeds.length === 1}
              onClick={() => feedList.onChange(feeds.slice(0, -1))}
            />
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
    </TaskDialog>
  );
}
