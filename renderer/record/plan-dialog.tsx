import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Run } from "../../app/contract/project.js";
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
import { Checkbox, FEED, NumberField, SelectField, TextField } from "../components/fields.js";
import { formatQuantity } from "../components/units.js";
import { CutForm } from "../cutter/cut-form.js";
import { CutterDrawing } from "../cutter/cutter-drawing.js";
import { ToolForm } from "../cutter/tool-form.js";
import { callEngine } from "../engine/api.js";
import { useMaterials } from "../predict/materials.js";
import { DesignForm, LifeForm, type PlanDraft, withNextValue } from "./design-form.js";
import { DeleteSaved, faultsByPath, nameFault } from "./saved-form.js";

const KINDS = { feeds: "A list of feeds", design: "A design of many cuts", life: "Tool life" };
type Kind = keyof typeof KINDS;
const HEADINGS = {
  feeds: "Feeds, in the order of cutting",
  design: "Every feed, speed, depth and factor",
  life: "One cut, until the tool is worn",
};
const NEW_DESIGN = { otherSpeeds: [], otherDepths: [], factors: [], repeats: 1, mirrored: false };
const NEW_LIFE = { passes: 30, measureEvery: 5, limit: 0.3 };
const LEAVING_SHOWN = 3;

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
  const { name, tool, cut, design, life } = plan;
  const kind: Kind = life ? "life" : design ? "design" : "feeds";
  const [repeats, setRepeats] = useState(kind === "feeds" && endsOnFirstFeed(plan.feeds));
  // The repeat is not a field of its own: it follows the first feed.
  const feeds = repeats ? plan.feeds.slice(0, -1) : plan.feeds;
  const setFeeds = (own: number[], repeat = repeats): void => {
    setRepeats(repeat);
    draft.value = { ...draft.value, feeds: repeat ? [...own, own[0]] : own };
  };
  const feedList = { value: feeds, onChange: setFeeds };
  // A look at another kind loses nothing that was typed.
  const typed = useRef({ feeds: SIMULATED_PLAN.feeds, design, life }).current;
  const setKind = (next: Kind): void => {
    Object.assign(typed, life ? { life } : { feeds }, design && { design });
    setRepeats(false);
    draft.value = {
      ...plan,
      feeds: next === "life" ? [typed.feeds[typed.feeds.length >> 1]] : typed.feeds,
      design: next === "design" ? (typed.design ?? { ...NEW_DESIGN, seed: Date.now() % 1e9 }) : undefined,
      life: next === "life" ? (typed.life ?? NEW_LIFE) : undefined,
    };
  };
  const feedField = (i: number): JSX.Element => (
    <NumberField
      label={life ? "Feed" : `Feed ${i + 1}`}
      {...FEED}
      hint={
        design?.otherSpeeds.length ? undefined : formatQuantity(tableFeedOf({ ...cut, feed: feeds[i] }, tool), "mm/min")
      }
      error={feeds[i] === Math.max(...feeds) ? faults.feeds : undefined}
      {...bind(feedList, i)}
    />
  );
  const needed = [!name.trim() && "a name", !tool && "the tool", !cut.rpm && "the speed", !cut.depth && "the depth"];
  const faults = faultsByPath(testPlanSchema, plan);
  const taken = nameFault(name, saved?.name, takenNames);
  const startsOver =
    saved?.name === name &&
    done.length > 0 &&
    !design &&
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
          <div class="row spread plan-kind">
            <h3>{HEADINGS[kind]}</h3>
            <SelectField<Kind> bare label="Kind of plan" options={KINDS} value={kind} onChange={setKind} />
          </div>
          {life ? (
            <LifeForm value={life} onChange={bind(draft, "life").onChange}>
              {feedField(0)}
            </LifeForm>
          ) : (
            <>
              <div class="fields">{feeds.map((_, i) => feedField(i))}</div>
              <div class="row">
                <Button
                  label="Add a feed"
                  disabled={plan.feeds.length >= 100}
                  onClick={() => feedList.onChange(withNextValue(feeds))}
                />
                <Button
                  label="Remove the last"
                  disabled={feeds.length === 1}
                  onClick={() => feedList.onChange(feeds.slice(0, -1))}
                />
                {!design && (
                  <Button
                    label="Shuffle"
                    disabled={feeds.length < 3}
                    onClick={() => bind(draft, "feeds").onChange(shuffledFeeds(plan.feeds))}
                  />
                )}
              </div>
            </>
          )}
          {design && <DesignForm {...{ plan, faults }} value={design} onChange={bind(draft, "design").onChange} />}
          {kind === "feeds" && (
            <>
              <Checkbox
                label="Repeat the first feed at the end"
                value={repeats}
                onChange={(repeat) => setFeeds(feeds, repeat)}
              />
              <p class="muted">
                With rising feeds, wear passes for a steeper line. Shuffled, it cannot, and the repeat shows how much
                there was.
              </p>
            </>
          )}
          {tool && !design && Object.keys(faults).every((path) => path === "name") && (
            <CutterDrawing tool={tool} cut={{ ...cut, feed: feeds[0] }} />
          )}
        </div>
      </div>
      {leaving.length > LEAVING_SHOWN && (
        <p class="note warning" role="status">
          {leaving.length} runs leave the plan. They are kept, with the conditions they were given.
        </p>
      )}
      {(leaving.length > LEAVING_SHOWN ? [] : leaving).map((run) => (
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
