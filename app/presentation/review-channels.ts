import type { Channel, Run } from "../contract/project.js";

export const RESULTANT = "Resultant";
export const IN_PLANE = "In-plane";

export const isForce = ({ role }: Channel): boolean => role !== undefined && role !== "tach";

/** A run's own channels, and then those that can be worked out from them. */
export function reviewChannels({ channels }: Pick<Run, "channels">): Channel[] {
  const has = (role: string): boolean => channels.some((channel) => channel.role === role);
  const derived = has("x") && has("y") ? [...(has("z") ? [RESULTANT] : []), IN_PLANE] : [];
  const free = derived.filter((name) => channels.every((channel) => channel.name !== name));
  return [...channels, ...free.map((name) => ({ name, unit: "N" }))];
}
