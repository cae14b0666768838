import type { Engagement } from "../model/engagement.js";
import { engagedRadius } from "../model/profile.js";
import type { Cut } from "../model/tool-and-cut.js";

/** The straight cut that just holds a step's contact. The calibrated range and the stability limit are said of such. */
export function straightCutOf({ tool, slices, feed, axialFeed = 0 }: Engagement, rpm: number): Cut {
  let [bottom, top, right, left] = [Infinity, 0, Infinity, -Infinity];
  for (const { height, width, sinKappa, element, entryAngle, exitAngle } of slices) {
    bottom = Math.min(bottom, height - (width * sinKappa) / 2);
    top = Math.max(top, height + (width * sinKappa) / 2);
    left = Math.max(left, element.radius * Math.cos(Math.max(0, entryAngle)));
    right = Math.min(right, element.radius * Math.cos(Math.min(Math.PI, exitAngle)));
  }
  const tipOverhang = bottom > 0.02 * top ? bottom : 0;
  const slot = {
    rpm,
    feed: Math.hypot(feed, axialFeed),
    depth: top - tipOverhang,
    ...(tipOverhang && { tipOverhang }),
  };
  const [width, radius] = [Math.max(left - right, 1e-3), engagedRadius(tool, slot)];
  const widest = 0.99 * slices.reduce((most, { element }) => Math.max(most, element.radius), 0);
  if (left > widest && -right > widest) return slot;
  if (left > widest) return { ...slot, width: Math.min(2 * radius, radius - right), direction: "up" };
  if (-right > widest) return { ...slot, width: Math.min(2 * radius, radius + left), direction: "down" };
  return { ...slot, width, offset: (left + right) / 2 };
}
