import { AXIS_COLORS, type PlotAxis, type PlotColor } from "../../app/presentation/plot.js";
import type { Channel, Run } from "../../app/contract/project.js";
import type { RunSummary, Stretch } from "../../app/contract/review.js";
import { IN_PLANE, isForce, RESULTANT, reviewChannels } from "../../app/presentation/review-channels.js";
import { channelChoices } from "../stored-runs/selection.js";

/** What each view under the signal is given. */
export interface Review {
  run: Run;
  summary: RunSummary | undefined;
  /** The channels on show. */
  channels: Channel[];
  /** Those channels between the cursors, zeroed and filtered as chosen. */
  stretch: Stretch;
}

export function shownChannels(run: Run): Channel[] {
  const all = reviewChannels(run);
  const shown = all.filter((channel) => channelChoices.value[channel.name] ?? isForce(channel));
  return shown.length > 0 ? shown : all.slice(0, 1);
}

export function channelColor({ name, role }: Channel, run: Run): PlotColor {
  const derived = new Map<string, PlotColor>([
    [RESULTANT, "ink"],
    [IN_PLANE, "purple"],
  ]);
  const others = ["amber", "indigo", "muted"] as const;
  const place = run.channels.filter((channel) => !isForce(channel)).findIndex((channel) => channel.name === name);
  return AXIS_COLORS.find((axis) => axis === role) ?? derived.get(name) ?? others[place % others.length];
}

export function valueAxis(channels: Channel[]): PlotAxis {
  const units = [...new Set(channels.map(({ unit }) => unit || "no unit"))];
  return { label: units.join() === "N" ? "Force" : "Reading", unit: units.join(", ") };
}

export function forceNames({ channels }: Run, roles = "xyz"): string[] {
  return [...roles].flatMap((role) => channels.find((channel) => channel.role === role)?.name ?? []);
}

export const ANGLE_AXIS: PlotAxis = { label: "Spindle angle", unit: "°", min: 0, max: 360, step: 45 };

/** A cycle of one entry per degree, run on to 360°. */
export function byAngle(cycle: ArrayLike<number>): { x: number[]; y: number[] } {
  const x = Array.from({ length: cycle.length + 1 }, (_, k) => (360 * k) / cycle.length);
  return { x, y: x.map((_, k) => cycle[k % cycle.length]) };
}
