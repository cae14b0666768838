// Carries out what a warning proposes. A stored run is corrected itself, so that every later study of it is right too.
import type { CallInput } from "../../app/contract/index.js";
import { describeProposal } from "../../app/presentation/verdict-text.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import type { Proposal } from "../../calibration/warnings.js";
import { showToast } from "../components/feedback.js";
import { formatQuantity } from "../components/units.js";
import { callEngine } from "../engine/api.js";
import { editStudy, storedRunOf, tickedEntries, workingStudy } from "./working-study.js";

/** A pitch and a runout belong to one number of flutes. */
function changedTool(tool: Tool | undefined, change: Proposal["tool"]): Tool | undefined {
  return tool && { ...tool, ...change, ...(change?.flutes && { pitch: undefined, runout: undefined }) };
}

/** The runs of a proposal are counted among the ticked ones. */
export async function applyProposal(proposal: Proposal): Promise<void> {
  const { axes, tool, cuts = [] } = proposal;
  const [study, ticked] = [workingStudy.value, tickedEntries.value];
  const changeOf = (place: number): Omit<(typeof cuts)[number], "run"> => {
    const { run: _, ...change } = cuts.find(({ run }) => run === place) ?? {};
    return change;
  };
  const touched = ticked.flatMap((entry, place) => {
    const run = storedRunOf(entry);
    return run && (tool || cuts.some((cut) => cut.run === place)) ? [{ run, change: changeOf(place) }] : [];
  });
  const update = (changes: CallInput<"runs.update">["changes"]): Promise<unknown> | undefined =>
    changes.length > 0 ? callEngine("runs.update", { changes }) : undefined;

  await update(
    touched.map(({ run: { id, conditions }, change }) => ({
      id,
      conditions: { ...conditions, tool: changedTool(conditions.tool, tool), cut: { ...conditions.cut, ...change } },
    })),
  );
  const runs = study.runs.map((entry) => {
    // A stored run's entry changes only where the study would overrule the run.
    const overruled = ([key]: [string, unknown]): boolean => !storedRunOf(entry) || key in { ...study.cut, ...entry };
    return { ...entry, ...Object.fromEntries(Object.entries(changeOf(ticked.indexOf(entry))).filter(overruled)) };
  });
  editStudy({ runs, tool: changedTool(study.tool, tool), axes: axes ?? study.axes });

  const undo = async (): Promise<void> => {
    await update(touched.map(({ run: { id, conditions } }) => ({ id, conditions })));
    editStudy({ runs: study.runs, tool: study.tool, axes: study.axes });
  };
  showToast({
    message: `Applied: ${describeProposal(proposal, formatQuantity)}.`,
    action: { label: "Undo", run: undo },
  });
}
