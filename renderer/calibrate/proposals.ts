// Carries out what a warning proposes. A stored run is corrected itself, so that every later study of it is right too.
import { describeApplied } from "../../app/presentation/verdict-text.js";
import { changedCut, type NotedCut, notedCut, settleCut, withNotedCut } from "../../calibration/model/noted-cut.js";
import { keysLike, overlaid, type Tool } from "../../calibration/model/tool-and-cut.js";
import type { ProjectStudy } from "../../calibration/study.js";
import type { Proposal } from "../../calibration/warnings.js";
import { givingFoundAxes } from "../axes/rig-axes.js";
import { formatQuantity } from "../components/units.js";
import { tableFeedLost } from "../cutter/table-feed.js";
import { session } from "../engine/state.js";
import { perform, relabelling, together } from "../stored-runs/run-edits.js";
import { changingStudy, cutOf, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";

/** A cut that has a table feed too keeps that as its entry, and its feed is what follows from it. */
type CutChange = NotedCut & { run: number };

/** The cuts that would keep their table feed, of those ticked runs that lose it if the study becomes `next`. */
export function keptTableFeeds(next: ProjectStudy): CutChange[] {
  const study = workingStudy.value;
  return tickedEntries.value.flatMap((entry, run) => {
    const own = storedRunOf(entry)?.conditions;
    const isTyped = (entry.feed ?? study.cut?.feed) !== undefined;
    const before = own && !isTyped ? own : { tool: study.tool ?? own?.tool, cut: cutOf(entry) };
    const after = { tool: next.tool ?? own?.tool, cut: cutOf(next.runs[study.runs.indexOf(entry)], next) };
    const tableFeed = tableFeedLost(before, after);
    return tableFeed ? { run, tableFeed, feed: settleCut({ tableFeed, rpm: after.cut.rpm }, after.tool).feed } : [];
  });
}

/** A proposal of other flutes, read the other way: the machine ran at the table feeds, and each tooth took what follows. */
export function withTableFeedsKept(proposal: Proposal): Proposal | undefined {
  const study = workingStudy.value;
  const tool = study.tool ?? tickedEntries.value.map(storedRunOf).find(Boolean)?.conditions.tool;
  const cuts = proposal.tool?.flutes ? keptTableFeeds({ ...study, tool: changedTool(tool, proposal.tool) }) : [];
  return cuts.length > 0 ? { ...proposal, cuts } : undefined;
}

/** A pitch and a runout belong to one number of flutes. */
function changedTool(tool: Tool | undefined, change: Proposal["tool"]): Tool | undefined {
  return tool && { ...tool, ...change, ...(change?.flutes && { pitch: undefined, runout: undefined }) };
}

/** The runs of a proposal are counted among the ticked ones. Its axes may go to their rig too. */
export async function applyProposal(proposal: Proposal, message?: string): Promise<void> {
  const { axes, tool, frame, fit } = proposal;
  const cuts: CutChange[] = proposal.cuts ?? [];
  const [study, ticked] = [workingStudy.value, tickedEntries.value];
  // In a project that cannot be written to, the study alone takes the correction.
  const writable: typeof storedRunOf = (entry) => (session.value?.project.readOnly ? undefined : storedRunOf(entry));
  const changeOf = (place: number): NotedCut => {
    const { run: _, ...change } = cuts.find(({ run }) => run === place) ?? {};
    return change;
  };
  const changes = ticked.flatMap((entry, place) => {
    const run = writable(entry);
    if (!run || !(tool || frame || cuts.some((cut) => cut.run === place))) return [];
    const setup = { ...run.conditions, tool: changedTool(run.conditions.tool, tool), ...(frame && { frame }) };
    const change = changeOf(place);
    const noted = changedCut(notedCut(run.conditions), change.tableFeed ? { tableFeed: change.tableFeed } : change);
    return { id: run.id, conditions: withNotedCut(setup, noted) };
  });
  const runs = study.runs.map((entry) => {
    // A stored run's entry changes only where the study would overrule the run.
    const overruled = ([key]: [string, unknown]): boolean =>
      key !== "tableFeed" && (!writable(entry) || keysLike(key).some((like) => like in { ...study.cut, ...entry }));
    return overlaid(entry, Object.fromEntries(Object.entries(changeOf(ticked.indexOf(entry))).filter(overruled)));
  });
  const stored = ticked.flatMap((entry) => writable(entry) ?? []);
  const studyTool =
    study.tool ?? (tool && stored.length === 0 ? ticked.map(storedRunOf).find(Boolean)?.conditions.tool : undefined);
  // Axes that the runs hold themselves leave the study free to notice a run of another mounting.
  const studyAxes = !axes ? study.axes : stored.length < ticked.length || study.axes ? axes : undefined;
  const ofFrame = frame && {
    frame: stored.length < ticked.length || study.frame ? frame : undefined,
    mounting: undefined,
  };

  const applied = message ?? describeApplied(proposal, formatQuantity);
  const remapping = axes && stored.length > 0 ? await givingFoundAxes(stored, axes) : undefined;
  await perform(
    together(remapping && !tool && cuts.length === 0 ? remapping.message : applied, [
      ...(changes.length > 0 ? [relabelling(applied, changes)] : []),
      ...(remapping ? [remapping] : []),
      changingStudy({
        runs,
        tool: changedTool(studyTool, tool),
        axes: studyAxes,
        ...ofFrame,
        ...(fit && { fit: { ...study.fit, ...fit } }),
      }),
    ]),
  );
  remapping?.askAboutRest();
}
