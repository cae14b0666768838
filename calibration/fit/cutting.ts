// An engagement's forces as harmonics. They are linear in a law's coefficients, so each is worked out once, for one unit.
import type { Engagement } from "../model/engagement.js";
import type { Conventions, ForceLaw } from "../model/force-law.js";
import { engageBent, meanLoadOf, revolutionOf } from "../model/forces.js";
import type { ModelledCut, Tool } from "../model/tool-and-cut.js";
import { meanOf } from "../signal/statistics.js";
import { anglesFor, type Harmonics, HIGHEST_HARMONIC, steady, toHarmonics, withTorque } from "./harmonics.js";
import { perUnit } from "./observation.js";

export interface Geometry {
  tool: Tool;
  cut: ModelledCut;
  /** Whether the chip is the true one. */
  trochoid?: boolean;
  /** Whether the mean torque goes with the forces. */
  torque?: boolean;
}

/** A torque in N·m as the force in N at the tool's radius. */
export const atRadius = (torque: number, { diameter }: Tool): number => (2000 * torque) / diameter;

/** Slices this many times as thick err by about 0.2 % of the force, which is enough to rank explanations. */
const COARSE = 3;

export class Cutting {
  readonly engagement: Engagement;
  private readonly hasTorque?: boolean;
  private readonly known = new Map<string | object, Harmonics[]>();

  constructor(
    { tool, cut, trochoid, torque }: Geometry,
    readonly conventions: Conventions,
    readonly highest: number,
    private readonly exact = true,
  ) {
    this.hasTorque = torque;
    this.engagement = engageBent(tool, cut, undefined, { trochoid, coarseness: exact ? 1 : COARSE });
  }

  /** On the tool, in the model's axes. */
  forces(law: ForceLaw): Harmonics {
    const { engagement, highest } = this;
    const along = (forces: Harmonics, torque: number): Harmonics =>
      withTorque(forces, atRadius(torque, engagement.tool));
    if (highest === 0) {
      const { force, torque } = meanLoadOf(engagement, law);
      return this.hasTorque ? along(steady(force, 0), torque) : steady(force, 0);
    }
    const angles = anglesFor(this.exact ? HIGHEST_HARMONIC : highest);
    const { forces, torque } = revolutionOf(engagement, law, { angles, smoothEdges: true });
    return this.hasTorque ? along(toHarmonics(forces, highest), meanOf(torque)) : toHarmonics(forces, highest);
  }

  /** What `make` gives, which is kept under this name. */
  once(name: string | object, make: () => Harmonics[]): Harmonics[] {
    const units = this.known.get(name) ?? make();
    this.known.set(name, units);
    return units;
  }

  /** Of the six coefficients. */
  units(): Harmonics[] {
    return this.once("linear", () => perUnit(this.engagement, this.conventions, (law) => this.forces(law)));
  }
}
