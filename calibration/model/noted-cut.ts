// Keep what was entered, and derive the rest: a corrected cutter or speed changes what followed from it, and no entry.
import { significant } from "../numbers.js";
import type { Conditions } from "./conditions.js";
import { type Cut, overlaid, type Tool } from "./tool-and-cut.js";

/** A cut as people note it down: the feed may be the machine's, in mm/min. */
export type NotedCut = Partial<Cut> & { tableFeed?: number };

type Cutter = Partial<Pick<Tool, "flutes" | "diameter">>;

/** Turns a table feed into the feed per tooth, where speed and flutes are known. A width that is the diameter is a slot. */
export function settleCut({ tableFeed, ...noted }: NotedCut, tool?: Cutter): Partial<Cut> {
  const cut = { ...noted };
  if (tableFeed && cut.rpm && tool?.flutes) cut.feed ??= significant(tableFeed / cut.rpm / tool.flutes, 6);
  if (cut.width === tool?.diameter && cut.offset === undefined) delete cut.width;
  return cut;
}

/** mm/min, where the feed per tooth, the speed and the flutes are known. */
export function tableFeedOf({ feed, rpm }: Partial<Cut>, tool?: Cutter): number | undefined {
  return feed && rpm && tool?.flutes ? significant(feed * rpm * tool.flutes, 12) : undefined;
}

/** Of the feed per tooth and the table feed, the one given last counts. So it is with the keys that are alike. */
export function changedCut(cut: NotedCut, change: NotedCut): NotedCut {
  const fed = "feed" in change || "tableFeed" in change;
  const next = { ...cut, ...(fed && { feed: undefined, tableFeed: undefined }), ...change };
  if (next.feed !== undefined) next.tableFeed = undefined;
  const { direction, offset, width, stepover } = change;
  return overlaid(next, { direction, offset, width, stepover });
}

/** A run's cut as it was entered. */
export function notedCut({ cut, entered }: Conditions): NotedCut {
  return changedCut(cut ?? {}, entered ?? {});
}

/** The conditions with this cut, remembering what the settled one no longer shows. */
export function withNotedCut({ entered: _before, ...conditions }: Conditions, noted: NotedCut): Conditions {
  const cut = settleCut(noted, conditions.tool);
  const entered = {
    ...(noted.tableFeed !== undefined && noted.feed === undefined && { tableFeed: noted.tableFeed }),
    ...(noted.width !== cut.width && { width: noted.width }),
  };
  return { ...conditions, cut, ...(Object.keys(entered).length > 0 && { entered }) };
}

/**
 * Conditions as they are stored, whoever edited them. A feed or width that is neither the one `before` nor the one
 * that follows from the entries was typed over, and is the entry from now on.
 */
export function reconcile(conditions: Conditions, before?: Conditions): Conditions {
  if (!conditions.entered) return conditions;
  const noted = notedCut(conditions);
  const derived = settleCut(noted, conditions.tool);
  const typedOver = (["feed", "width"] as const).flatMap((key) => {
    const value = conditions.cut?.[key];
    return [undefined, derived[key], before?.cut?.[key]].includes(value) ? [] : [[key, value]];
  });
  return withNotedCut(conditions, changedCut(noted, Object.fromEntries(typedOver)));
}

/** A stored run's own cut, if it was made with the cutter and at the speed that a study says. */
export function cutAsStudied(conditions: Conditions, tool: Cutter | undefined, rpm: number | undefined): Partial<Cut> {
  if (!conditions.entered) return conditions.cut ?? {};
  return settleCut(changedCut(notedCut(conditions), rpm ? { rpm } : {}), tool ?? conditions.tool);
}
