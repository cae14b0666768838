// The planned cut and where its forces come from, which other screens may set before they show Predict.
import { signal } from "@preact/signals";
import type { Cut, Tool } from "../../calibration/model/tool-and-cut.js";
import type { Coefficients, Conventions } from "../../calibration/model/force-law.js";
import type { LawKey } from "../../calibration/model/laws/index.js";
import { showScreen } from "../engine/state.js";

export const VIEWS = [
  "Forces",
  "Cutting edge",
  "Own material",
  "Tooth friction",
  "Micro-milled floor",
  "Scallops",
  "Principal axis",
] as const;
export const view = signal<(typeof VIEWS)[number]>("Forces");

const EXAMPLE: { tool: Tool; cut: Cut } = {
  tool: { shape: "ball", diameter: 12, flutes: 2, helix: 30, rake: 10 },
  cut: { rpm: 1200, feed: 0.05, depth: 4, width: 4, direction: "down" },
};

export const plan = signal({
  /** Until the user chooses, the latest set, or a material where the library is empty. */
  source: undefined as "material" | "set" | "typed" | undefined,
  material: "Ti6Al4V",
  set: "",
  /** The set whose tool and cut were last taken over. */
  adopted: "",
  law: "linear" as "linear" | LawKey,
  ...EXAMPLE,
  /** What was filled in for the user. A tool or cut that is no longer this one was typed, and no set replaces it. */
  offered: EXAMPLE,
});

export const typedCoefficients = signal<Coefficients>({ Ktc: 800, Krc: 250, Kac: 150, Kte: 25, Kre: 30, Kae: 5 });
export const typedConventions = signal<Required<Conventions>>({ edgeLength: "projected", axialSign: "standard" });

function showForces(change: Partial<typeof plan.value>): void {
  plan.value = { ...plan.value, ...change };
  view.value = "Forces";
  showScreen("Predict");
}

/** Opens Predict on a saved coefficient set, with its tool and one of its cuts unless the user has typed their own. */
export function predictWithSet(name: string): void {
  showForces({ source: "set", set: name, adopted: "", law: "linear" });
}

export function predictWithMaterial(name: string): void {
  showForces({ source: "material", material: name });
}
