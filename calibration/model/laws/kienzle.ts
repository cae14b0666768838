import type { Conventions, ForceLaw, PerDirection } from "../force-law.js";
import type { LawDeclaration } from "./declaration.js";

/** c is tangential, r radial and a axial. */
export type KienzleCoefficients = Record<"kc11" | "mc" | "kr11" | "mr" | "ka11" | "ma", number>;

/** Kienzle's power law, in which thin chips take more force per area. It has no edge force. */
export function kienzleLaw({ kc11, mc, kr11, mr, ka11, ma }: KienzleCoefficients, conventions?: Conventions): ForceLaw {
  const atThickness = (h: number): PerDirection => {
    const log = Math.log(h);
    return [kc11 * Math.exp(-mc * log), kr11 * Math.exp(-mr * log), ka11 * Math.exp(-ma * log)];
  };
  return { cutting: () => atThickness, edge: [0, 0, 0], conventions };
}

export const kienzle: LawDeclaration<keyof KienzleCoefficients> = {
  name: "Kienzle",
  title: "Kienzle's law",
  effect: "Size effect",
  equation: "dFq = k1.1·h^(1−m)·db with h in mm",
  factors: [
    {
      names: ["kc11", "kr11", "ka11"],
      unit: "N/mm²",
      description: "N/mm² at a chip 1 mm thick; c is tangential, r radial, a axial",
    },
  ],
  shape: { names: ["mc", "mr", "ma"], unit: "", description: "The exponent m", range: [-1, 1], start: 0.25 },
  label: (name) => name.replace("11", "1.1"),
  law: kienzleLaw,
  example: { kc11: 1500, mc: 0.3, kr11: 400, mr: 0.55, ka11: 200, ma: 0.1 },
};
