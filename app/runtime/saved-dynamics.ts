// A tool's modes and a rig's response. Each is kept beside its owner, under the owner's name: a rig is copied into
// every run that it records, and a response is far too long for that.
import { InputError } from "../../calibration/input-error.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { warning, type Warning, warningAbout } from "../../calibration/warnings.js";
import { say } from "../../calibration/phrase.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import { isOfOtherTool, type SavedResponse, type SavedTip } from "../contract/dynamics.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import { groupBy } from "../presentation/group-by.js";
import { builtInRig } from "../rig/rig.js";

export const TOOL_KIND = "tool";
export const TIP_KIND = "tool-tip";
export const RESPONSE_KIND = "rig-response";

export function savedTips(project: ProjectReader): SavedTip[] {
  return project
    .documents<SavedTip>(TIP_KIND)
    .map(({ name, savedAt, body }) => ({ ...body, name, savedAt, tool: project.document<Tool>(TOOL_KIND, name) }));
}

export function savedResponses(project: ProjectReader): SavedResponse[] {
  return project.documents<SavedResponse>(RESPONSE_KIND).map(({ name, savedAt, body }) => ({ ...body, name, savedAt }));
}

function pick<Saved extends { name: string }>(all: Saved[], name: string, lacks: string): Saved {
  const found = all.find((each) => each.name === name);
  if (found) return found;
  const others = all.map((each) => `"${each.name}"`).join(", ");
  throw new InputError(
    `"${name}" has no saved ${lacks}. ${others ? `Choose from ${others}, or tap it first` : "Tap it first"}.`,
  );
}

export const tipNamed = (project: ProjectReader, name: string): SavedTip => pick(savedTips(project), name, "modes");
export const responseOfRig = (project: ProjectReader, name: string): SavedResponse =>
  pick(savedResponses(project), name, "response");

/** The document to save. A simulated response is known by its rig's name, wherever it is offered. */
export function responseDocument({ name, ...body }: Omit<SavedResponse, "savedAt">): object {
  if (body.simulated && !builtInRig(name))
    throw new InputError(`These taps are simulated, so they cannot be saved with "${name}". Choose the simulated rig.`);
  return body;
}

export const isSimulatedTip = (tip?: SavedTip): boolean => Boolean(tip?.x?.simulated || tip?.y?.simulated);

/** Each doubt once, with the directions that it is about. */
function doubtsOfTaps(tip: SavedTip): Warning[] {
  const doubts = (["x", "y"] as const).flatMap((axis) => (tip[axis]?.warnings ?? []).map((doubt) => ({ axis, doubt })));
  return [...groupBy(doubts, ({ doubt }) => doubt.message)].map(([, same]) =>
    warningAbout(`Taps in ${[...new Set(same.map(({ axis }) => axis))].join(" and ")}`, same[0].doubt),
  );
}

/** Why saved modes may mislead about a cut with `tool`. */
export function tipWarnings(tip: SavedTip | undefined, tool: Tool): Warning[] {
  if (!tip) return [];
  const modes = `The modes of "${tip.name}"`;
  const untapped = tip.x?.test && !tip.y ? "y" : tip.y?.test && !tip.x && "x";
  return [
    isSimulatedTip(tip) &&
      warning("simulated", `${modes} come from simulated taps, and belong to no real tool.`, {
        cure: "Tap the real tool.",
      }),
    untapped &&
      warning(
        "one-direction",
        `"${tip.name}" was not tapped in ${untapped}, and is taken as rigid there. The true limit may be far lower.`,
      ),
    tip.tool &&
      isOfOtherTool(tip, tool) &&
      warning("other-tool", say`${modes} are of another cutter: ${toolPhrase(tip.tool)}.`, { cure: "Tap this one." }),
    ...doubtsOfTaps(tip),
  ].filter((raised) => typeof raised === "object");
}
