// Carries out what a warning proposes. A stored run is corrected itself, so that every later study of it is right too.
import { describeProposal } from "../../app/presentation/verdict-text.js";
import { changedCut, notedCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import type { ProjectStudy } from "../../calibration/study.js";
import type { Proposal } from "../../calibration/warnings.js";
import { givingAxesWithRig } from "../axes/rig-axes.js";
import { formatQuantity } from "../components/units.js";
import { session } from "../engine/state.js";
import { type Edit, perform, relabelling, together } from "../stored-runs/run-edits.js";
import { editStudy, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";

/** A pitch and a runout belong to one number of flutes. */
function changedTool(tool: Tool | undefined, change: Proposal["tool"]): Tool | undefined {
  return tool && { ...tool, ...change, ...(change?.flutes && { pitch: undefined, runout: undefined }) };
}

function changingStudy(change: Partial<ProjectStudy>): Omit<Edit, "message"> {
  const study = workingStudy.value;
  // What is not changed is not put back either, so that later ticks and windows outlast an undo.
  const keys = (Object.keys(change) as (keyof ProjectStudy)[]).filter(
    (key) => JSON.stringify(change[key]) !== JSON.stringify(study[key]),
  );
  const takeFrom = (source: Partial<ProjectStudy>) => (): void =>
    editStudy(Object.fromEntries(keys.map((key) => [key, source[key]])));
  return { apply: takeFrom(change), revert: takeFrom(study) };
}

/** The runs of a proposal are counted among the ticked ones. Its axes go to their rig too. */
export async function applyProposal(proposal: Proposal): Promise<void> {
  const { axes, tool, cuts = [] } = proposal;
  const [study, ticked] = [workingStudy.value, tickedEntries.value];
  // In a project that cannot be written to, the study alone takes the correction.
  const writable: typeof storedRunOf = (entry) => (session.value?.project.readOnly ? undefined : storedRunOf(entry));
  const changeOf = (place: number): Omit<(typeof cuts)[number], "run"> => {
    const { run: _, ...change } = cuts.find(({ run }) => run === place) ?? {};
    return change;
  };
  const changes = ticked.flatMap((entry, place) => {
    const run = writable(entry);
    if (!run || !(tool || cuts.some((cut) => cut.run === place))) return [];
    const setup = { ...run.conditions, tool: changedTool(run.conditions.tool, tool) };
    return { id: run.id, conditions: withNotedCut(setup, changedCut(notedCut(run.conditions), changeOf(place))) };
  });
  const runs = study.runs.map((entry) => {
    // A stored run's entry changes only where the study would overrule the run.
    const overruled = ([key]: [string, unknown]): boolean => !writable(entry) || key in { ...study.cut, ...entry };
    return { ...entry, ...Object.fromEntries(Object.entries(changeOf(ticked.indexOf(entry))).filter(overruled)) };
  });
  const stored = ticked.flatMap((entry) => writable(entry) ?? []);
  const studyTool =
    study.tool ?? (tool && stored.length === 0 ? ticked.map(storedRunOf).find(Boolean)?.conditions.tool : undefined);
  // Axes that the runs hold themselves leave the study free to notice a run of another mounting.
  const studyAxes = !axes ? study.axes : stored.length < ticked.length || study.axes ? axes : undefined;

  const applied = `Applied: ${describeProposal(proposal, formatQuantity)}.`;
  const remapping = axes && stored.length > 0 ? await givingAxesWithRig(stored, axes) : undefined;
  await perform(
    together(remapping && !tool && cuts.length === 0 ? remapping.message : applied, [
      ...(changes.length > 0 ? [relabelling(applied, changes)] : []),
      ...(remapping ? [remapping] : []),
      changingStudy({ runs, tool: changedTool(studyTool, tool), axes: studyAxes }),
    ]),
  );
}
