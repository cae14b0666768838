// An engagement's forces as harmonics. They are linear in a law's coefficients, so each is worked out once, for one unit.
import { engage, type Engagement } from "../model/engagement.js";
import type { Conventions, ForceLaw } from "../model/force-law.js";
import { meanLoadOf, revolutionOf } from "../model/forces.js";
import type { Cut, Tool } from "../model/tool-and-cut.js";
import { anglesFor, type Harmonics, HIGHEST_HARMONIC, steady, toHarmonics } from "./harmonics.js";
import { perUnit } from "./observation.js";

export interface Geometry {
  tool: Tool;
  cut: Cut;
  /** Whether the chip is the true one. */
  trochoid?: boolean;
  /** The tool's bending. Two with the same `key` are the same. */
  deflection?: { key: number[]; at(theta: number): number };
}

/** Slices this many times as thick err by about 0.2 % of the force, which is enough to rank explanations. */
const COARSE = 3;

export class Cutting {
  readonly engagement: Engagement;
  private readonly known = new Map<string | object, Harmonics[]>();

  constructor(
    { tool, cut, trochoid, deflection }: Geometry,
    readonly conventions: Conventions,
    readonly highest: number,
    private readonly exact = true,
  ) {
    this.engagement = engage(tool, cut, { trochoid, deflection: deflection?.at, coarseness: exact ? 1 : COARSE });
  }

  /** On the tool, in the model's axes. */
  forces(law: ForceLaw): Harmonics {
    if (this.highest === 0) return steady(meanLoadOf(this.engagement, law).force, 0);
    const angles = anglesFor(this.exact ? HIGHEST_HARMONIC : this.highest);
    return toHarmonics(revolutionOf(this.engagement, law, { angles, smoothEdges: true }).forces, this.highest);
  }

  /** What `make` gives, which is kept under this name. */
  once(name: string | object, make: () => Harmonics[]): Harmonics[] {
    const units = this.known.get(name) ?? make();
    this.known.set(name, units);
    return units;
  }

  /** Of the six coefficients. */
  units(): Harmonics[] {
    return this.once("linear", () => perUnit(this.engagement.tool, this.conventions, (law) => this.forces(law)));
  }
}
