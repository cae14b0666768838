// A tool's modes and a rig's response. Each is kept beside its owner, under the owner's name: a rig is copied into
// every run that it records, and a response is far too long for that.
import { InputError } from "../../calibration/input-error.js";
import type { Tool } from "../../calibration/model/tool-and-cut.js";
import { warning, type Warning, warningAbout } from "../../calibration/warnings.js";
import { say } from "../../calibration/phrase.js";
import type { ProjectReader } from "../../native-bridge/store/project-reader.js";
import type { Project } from "../../native-bridge/store/project.js";
import { isOfOtherTool, type SavedResponse, type SavedTip } from "../contract/dynamics.js";
import { toolPhrase } from "../presentation/conditions-text.js";
import { groupBy } from "../../calibration/group-by.js";
import { builtInRig } from "../rig/rig.js";

export const TOOL_KIND = "tool";
export const TIP_KIND = "tool-tip";
export const RESPONSE_KIND = "rig-response";

export function savedTips(project: ProjectReader): SavedTip[] {
  return project.documents<SavedTip>(TIP_KIND).map(({ name, savedAt, body }) => ({
    ...body,
    name,
    savedAt,
    tool: body.tool ?? project.document<Tool>(TOOL_KIND, name),
  }));
}

/** Its modes stay, and keep the cutter that they are of. */
export async function forgetTool({ read, write }: Project, name: string): Promise<void> {
  const [tip, tool] = [read.document<SavedTip>(TIP_KIND, name), read.document<Tool>(TOOL_KIND, name)];
  if (tip && tool) await write.saveDocument(TIP_KIND, name, { tool, ...tip });
  await write.deleteDocument(TOOL_KIND, name);
}

export function saveTool({ read, write }: Project, name: string, tool: Tool): Promise<void> {
  const tip = read.document<SavedTip>(TIP_KIND, name);
  if (tip && isOfOtherTool(tip, tool))
    throw new InputError(`The modes of another cutter are saved as "${name}". Choose another name, or delete them.`);
  return write.saveDocument(TOOL_KIND, name, tool);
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
  const isTapped = (axis: "x" | "y"): boolean => Boolean(tip[axis]?.test ?? tip[axis]?.edited);
  const untapped = isTapped("x") && !tip.y ? "y" : isTapped("y") && !tip.x && "x";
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
