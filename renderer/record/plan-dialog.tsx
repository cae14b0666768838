import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
import { withoutRoundingNoise } from "../../app/presentation/numbers.js";
import { tableFeedOf } from "../../calibration/model/noted-cut.js";
import { isSameTool } from "../../calibration/model/tool-and-cut.js";
import {
  endsOnFirstFeed,
  planSteps,
  shuffledFeeds,
  SIMULATED_PLAN,
  type TestPlan,
  testPlanSchema,
} from "../../app/rig/test-plan.js";
import { bind } from "../components/binding.js";
import { Button } from "../components/button.js";
import { TaskDialog } from "../components/dialog.js";
import { Checkbox, FEED, NumberField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { useMaterials } from "../predict/materials.js";
import { DeleteSaved, faultsByPath, nameFault } from "./saved-form.js";

type PlanDraft = Omit<TestPlan, "tool" | "cut"> & { tool?: TestPlan["tool"]; cut: Partial<TestPlan["cut"]> };

/** One step above the highest, whatever order the feeds are in. */
function withNextFeed(feeds: number[]): number[] {
  const [highest, below = 0] = [...new Set(feeds)].sort((a, b) => b - a);
  return [...feeds, withoutRoundingNoise(2 * highest - below)];
}

/** The simulated rig's tool and cut are nobody's own. */
function newPlan(like: TestPlan | undefined): PlanDraft {
  return like && like.name !== SIMULATED_PLAN.name
    ? { ...like, name: "" }
    : { name: "", cut: {}, feeds: SIMULATED_PLAN.feeds };
}

/** Edits `plan`, or makes a new one that starts out `like` another. `done` are the plan's runs so far. */
export function PlanDialog(props: {
  plan?: TestPlan;
  like?: TestPlan;
  takenNames: string[];
  done: Run[];
  onClose(): void;
}): JSX.Element {
  const { plan: saved, like, takenNames, done, onClose } = props;
  const draft = useSignal<PlanDraft>(saved ?? newPlan(like));
  const plan = draft.value;
  const materials = useMaterials().map(({ name }) => name);
  const { name, tool, cut } = plan;
  const [repeats, setRepeats] = useState(endsOnFirstFeed(plan.feeds));
  // The repeat is not a field of its own: it follows the first feed.
  const feeds = repeats ? plan.feeds.slice(0, -1) : plan.feeds;
  const setFeeds = (own: number[], repeat = repeats): void => {
    setRepeats(repeat);
    draft.value = { ...draft.value, feeds: repeat ? [...own, own[0]] : own };
  };
  const feedList = { value: feeds, onChange: setFeeds };
  const needed = [!name.trim() && "a name", !tool && "the tool", !cut.rpm && "the speed", !cut.depth && "the depth"];
  const faults = faultsByPath(testPlanSchema, plan);
  const taken = nameFault(name, saved?.name, takenNames);
  const startsOver =
    saved?.name === name &&
    done.length > 0 &&
    !(tool && isSameTool(tool, saved.tool) && JSON.stringify(cut) === JSON.stringify(saved.cut));
  const edited = saved?.name === name.trim() && !startsOver ? testPlanSchema.safeParse(plan).data : undefined;
  const staying = edited && planSteps(edited, done, done.at(0)?.simulated ?? false).map(({ run }) => run);
  const leaving = staying ? done.filter((run) => !staying.includes(run)) : [];

  return (
    <TaskDialog
      wide
      title={saved ? "Edit the test plan" : "New test plan"}
      submit="Save plan"
      blocked={Boolean(taken) || Object.keys(faults).length > 0}
      save={() => callEngine("plans.save", testPlanSchema.parse(plan))}
      actions={
        <>
          {needed.some(Boolean) && (
            <span class="muted still-needed">Still needed: {needed.filter(Boolean).join(", ")}</span>
          )}
          {saved && <DeleteSaved kind="plans" saved={saved} onDeleted={onClose} />}
        </>
      }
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
                hint={formatQuantity(tableFeedOf({ ...cut, feed }, tool), "mm/min")}
                error={feed === Math.max(...feeds) ? faults.feeds : undefined}
                {...bind(feedList, i)}
              />
            ))}
          </div>
          <div class="row">
            <Button
              label="Add a feed"
              disabled={plan.feeds.length >= 100}
              onClick={() => feedList.onChange(withNextFeed(feeds))}
            />
            <Button
              label="Remove the last"
              disabled={feeds.length === 1}
              onClick={() => feedList.onChange(feeds.slice(0, -1))}
            />
            <Button
              label="Shuffle"
              disabled={feeds.length < 3}
              onClick={() => bind(draft, "feeds").onChange(shuffledFeeds(plan.feeds))}
            />
          </div>
          <Checkbox
            label="Repeat the first feed at the end"
            value={repeats}
            onChange={(repeat) => setFeeds(feeds, repeat)}
          />
          <p class="muted">
            With rising feeds, wear passes for a steeper line. Shuffled, it cannot, and the repeat shows how much there
            was.
          </p>
          {tool && Object.keys(faults).every((path) => path === "name") && (
            <CutterDrawing tool={tool} cut={{ ...cut, feed: feeds[0] }} />
          )}
        </div>
      </div>
      {leaving.map((run) => (
        <p class="note warning" role="status">
          "{run.name}" leaves the plan. It is kept under Other runs, at{" "}
          {formatQuantity(run.conditions.cut?.feed, "mm/tooth")}. If it was cut at the new feed, put it back with Move….
        </p>
      ))}
      {startsOver && (
        <p class="note warning">
          With another tool or cut the plan starts again. Its {done.length} runs are kept, with the conditions they were
          given.
        </p>
      )}
    </TaskDialog>
  );
}
