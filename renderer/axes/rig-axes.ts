// Axes belong to a mounting. Nothing records when a dynamometer was turned, so the user is asked.
import type { Run } from "../../app/contract/project.js";
import { type Rig, builtInRig } from "../../app/rig/rig.js";
import { formatAxes, parseAxes } from "../../calibration/model/axes.js";
import { callEngine } from "../engine/api.js";
import { runs } from "../engine/state.js";
import { askAboutOtherRuns } from "../stored-runs/other-runs-dialog.js";
import { type Edit, nameOfRuns, relabelling, together } from "../stored-runs/run-edits.js";

export const codeOf = ({ axes }: { axes?: string }): string => formatAxes(parseAxes(axes));

/** The runs that a rig recorded while it had these axes. */
export function runsOfMounting(rigName: string, mounted: { axes?: string }): Run[] {
  return runs.value.filter((run) => run.rig?.name === rigName && codeOf(run) === codeOf(mounted));
}

export function givingAxes(axes: string, some: Run[], rigs: Rig[]): Edit {
  const takers = [...rigs.map(({ name }) => `the rig "${name}"`), ...(some.length > 0 ? [nameOfRuns(some)] : [])];
  const message = `Gave the axes ${axes} to ${takers.join(" and ")}.`;
  const ofRigs = rigs.map(({ name, axes: before = null }) => ({
    apply: () => callEngine("rigs.setAxes", { name, axes }),
    revert: () => callEngine("rigs.setAxes", { name, axes: before }),
  }));
  const changes = some.map(({ id }) => ({ id, axes }));
  return together(message, [relabelling(message, changes), ...ofRigs]);
}

/**
 * Gives axes to the runs that they were found from, and to a rig whose last run is among those. `askAboutRest` offers
 * them to whatever else had the same axes.
 */
export async function givingFoundAxes(some: Run[], axes: string): Promise<Edit & { askAboutRest(): void }> {
  const isAmong = ({ id }: Run): boolean => some.some((run) => run.id === id);
  const rigs = (await callEngine("rigs.list", undefined)).filter(
    (rig) => !builtInRig(rig.name) && runsOfMounting(rig.name, rig).some(isAmong),
  );
  const current = rigs.filter(({ name }) =>
    runs.value
      .filter(({ rig }) => rig?.name === name)
      .slice(-1)
      .some(isAmong),
  );
  const doubtful = rigs.filter((rig) => !current.includes(rig));
  const rest = runs.value.filter(
    (run) =>
      run.rig && !isAmong(run) && some.some((own) => own.rig?.name === run.rig?.name && codeOf(own) === codeOf(run)),
  );
  const askAboutRest = (): void =>
    askAboutOtherRuns({
      title: `Do the axes ${axes} hold for other runs?`,
      text:
        `They were found from ${nameOfRuns(some)}. The same rig recorded those below. ` +
        "Tick them only if the dynamometer lay the same way, and the tool travelled the same way.",
      runs: rest,
      rigs: doubtful.map(({ name }) => name),
      correcting: (chosen, names) =>
        givingAxes(
          axes,
          chosen,
          doubtful.filter(({ name }) => names.includes(name)),
        ),
    });
  return { ...givingAxes(axes, some, current), askAboutRest };
}
