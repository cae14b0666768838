import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { z } from "zod";
import { InputError } from "../input-error.js";
import { DEGREE } from "../model/profile.js";
import { significant } from "../numbers.js";
import { parseInput } from "../parse-input.js";
import { extremesOf, fitLine, meanOf } from "../signal/statistics.js";
import { type Warning, warning } from "../warnings.js";
import { cuttingCoefficients } from "./coefficients.js";
import {
  clamp,
  coverage,
  type CuttingMaterial,
  normalFrictionAngle,
  type ObliqueCut,
  outside,
  shearAngleOf,
} from "./material.js";

export const orthogonalTestSchema = z.strictObject({
  rake: z.number().gt(-90).lt(90).describe("degrees"),
  speed: z.number().positive().describe("m/min"),
  uncutChip: z.number().positive().describe("h, mm"),
  width: z.number().positive().describe("b, mm"),
  mainForce: z.number().positive().describe("Fp, along the cutting speed, N"),
  thrustForce: z.number().describe("Fq, normal to the cut surface, N"),
  chipThickness: z.number().positive().describe("Measured on the chip, mm"),
});
export type OrthogonalTest = z.infer<typeof orthogonalTestSchema>;

export const orthogonalDataSchema = z.strictObject({
  name: z.string().trim().min(1).max(200),
  tests: z.array(orthogonalTestSchema).min(1).max(1000),
  edgeForces: z.boolean().optional().describe("Take off the forces at zero chip thickness first, as edge forces"),
});
export type OrthogonalData = z.infer<typeof orthogonalDataSchema>;

/** One test's shear zone. Stress in N/mm², angles in degrees. */
export interface ReducedTest {
  chipRatio: number;
  shearAngle: number;
  frictionAngle: number;
  shearStress: number;
  /** How far the material's fitted laws miss this test's force vector, as a fraction of it. */
  misfit: number;
  /** It is ruled by the edge, and was left out of the fit. What cannot be reduced is then NaN. */
  leftOut: boolean;
}

export interface Reduction {
  material: CuttingMaterial;
  tests: ReducedTest[];
  warnings: Warning[];
}

/**
 * A least-squares plane through `values`, held level outside the tested range. A factor that the tests did not vary
 * gets no slope, and factors that moved together share one.
 */
function fitPlane(factors: number[][], values: number[]): (at: number[]) => number {
  const columns = factors[0].map((_, k) => factors.map((row) => row[k]));
  const [ranges, means, mean] = [columns.map(extremesOf), columns.map((column) => meanOf(column)), meanOf(values)];
  const scaled = (value: number, k: number): number => {
    const span = ranges[k][1] - ranges[k][0];
    return span > 0 ? (clamp(value, ranges[k]) - means[k]) / span : 0;
  };
  const design = new Matrix(factors.map((row) => row.map(scaled)));
  const normal = design.transpose().mmul(design).add(Matrix.eye(design.columns).mul(1e-9));
  const moments = design.transpose().mmul(Matrix.columnVector(values.map((value) => value - mean)));
  const slopes = new SingularValueDecomposition(normal).solve(moments).getColumn(0);
  return (at) => slopes.reduce((sum, slope, k) => sum + slope * scaled(at[k], k), mean);
}

type EdgeForces = CuttingMaterial["edgeCoefficients"];

/** The forces per width that remain at zero chip thickness: a line per series, and their mean intercept. */
function edgeForcesOf(tests: OrthogonalTest[], seriesOf: (test: OrthogonalTest) => string): EdgeForces | undefined {
  const series = [...new Set(tests.map(seriesOf))]
    .map((key) => tests.filter((test) => seriesOf(test) === key))
    .filter((group) => new Set(group.map((test) => test.uncutChip)).size > 1);
  if (series.length === 0) return undefined;
  const intercept = (group: OrthogonalTest[], force: "mainForce" | "thrustForce"): number => {
    const chips = group.map((test) => test.uncutChip);
    const forces = group.map((test) => test[force] / test.width);
    return meanOf(forces) - fitLine(chips, forces).slope * meanOf(chips);
  };
  return {
    Kte: meanOf(series.map((group) => intercept(group, "mainForce"))),
    Kre: meanOf(series.map((group) => intercept(group, "thrustForce"))),
    Kae: 0,
  };
}

/** Such a test shows the edge's ploughing rather than the shear zone. Where all are so, none can be spared. */
function findRuledByEdge(tests: OrthogonalTest[], { Kte, Kre }: EdgeForces): boolean[] {
  const edge = Math.hypot(Math.max(Kte, 0), Math.max(Kre, 0));
  const ruled = tests.map((test) => 2 * edge * test.width > Math.hypot(test.mainForce, test.thrustForce));
  return ruled.map((each) => each && ruled.includes(false));
}

function reduceTest(
  test: OrthogonalTest,
  row: number,
  edge: EdgeForces,
  ruledByEdge: boolean,
): Omit<ReducedTest, "misfit" | "leftOut"> {
  const rake = test.rake * DEGREE;
  const main = test.mainForce - edge.Kte * test.width;
  const thrust = test.thrustForce - edge.Kre * test.width;
  const chipRatio = test.uncutChip / test.chipThickness;
  const shearAngle = shearAngleOf(chipRatio, rake);
  const frictionAngle = Math.atan2(thrust + main * Math.tan(rake), main - thrust * Math.tan(rake));
  const shearForce = main * Math.cos(shearAngle) - thrust * Math.sin(shearAngle);
  const refuse = (fault: string, cure: string): never => {
    throw new InputError(`Test ${row + 1} cannot be a real cut: ${fault}. Check ${cure}.`);
  };
  if (shearAngle >= Math.PI / 2) refuse("its shear angle is 90° or more", "its two chip thicknesses");
  const zone = { chipRatio, shearAngle: shearAngle / DEGREE };
  const noShear = frictionAngle >= Math.PI / 2 || shearForce <= 0;
  if (ruledByEdge && (frictionAngle < 0 || noShear)) return { ...zone, frictionAngle: NaN, shearStress: NaN };
  if (frictionAngle < 0) refuse("its friction angle is negative", "the signs of its rake and thrust force");
  if (noShear) {
    refuse(
      "its forces do not shear the chip",
      "that the main and thrust forces, or the two chip thicknesses, are not swapped",
    );
  }
  return {
    ...zone,
    frictionAngle: frictionAngle / DEGREE,
    shearStress: (shearForce * Math.sin(shearAngle)) / (test.width * test.uncutChip),
  };
}

const asCut = ({ rake, speed, uncutChip }: OrthogonalTest): ObliqueCut => ({
  normalRake: rake * DEGREE,
  inclination: 0,
  speed,
  chip: uncutChip,
});
const factorsOf = ({ normalRake, speed, chip }: ObliqueCut): number[] => [normalRake, Math.log(speed), Math.log(chip)];

function misfitOf(material: CuttingMaterial, test: OrthogonalTest): number {
  const { Ktc, Krc } = cuttingCoefficients(material, asCut(test));
  const { Kte, Kre } = material.edgeCoefficients;
  const main = (Ktc * test.uncutChip + Kte) * test.width;
  const thrust = (Krc * test.uncutChip + Kre) * test.width;
  return Math.hypot(main - test.mainForce, thrust - test.thrustForce) / Math.hypot(test.mainForce, test.thrustForce);
}

const LARGEST_MISFIT = 0.15;

function testWarnings({ chipRatio, misfit, leftOut }: ReducedTest, row: number): Warning[] {
  const warnings: Warning[] = [];
  if (chipRatio > 1) {
    warnings.push(
      warning(
        "thin-chip",
        `Test ${row + 1} has a chip thinner than the layer it was cut from (ratio ${significant(chipRatio, 3)}).`,
      ),
    );
  }
  if (misfit > LARGEST_MISFIT && !leftOut) {
    warnings.push(
      warning(
        "test-misfit",
        `The fitted material misses the forces of test ${row + 1} by ${Math.round(100 * misfit)} %.`,
      ),
    );
  }
  return warnings;
}

/** Reduces orthogonal cutting tests to shear stress, shear angle and friction angle, and fits a material to them. */
export function reduceOrthogonalTests(given: OrthogonalData): Reduction {
  const { name, tests, edgeForces } = parseInput(orthogonalDataSchema, given, "The table of orthogonal tests");
  const separated = edgeForcesOf(tests, ({ rake, speed }) => `${rake} ${speed}`);
  if (edgeForces && !separated) {
    throw new InputError(
      "Edge forces need tests at two or more uncut chip thicknesses with the same rake and speed. " +
        "Add one, or do not separate edge forces.",
    );
  }
  const none = { Kte: 0, Kre: 0, Kae: 0 };
  const edgeCoefficients = (edgeForces && separated) || none;
  const ruled = findRuledByEdge(tests, separated ?? edgeForcesOf(tests, ({ rake }) => `${rake}`) ?? none);
  const zones = tests.map((test, row) => reduceTest(test, row, edgeCoefficients, ruled[row]));
  // Such tests carry the size effect down to thin chips, but none can be trusted once one shows no shear zone at all.
  const leftOut = ruled.map((each) => each && zones.some((zone) => Number.isNaN(zone.shearStress)));
  const [sound, soundZones] = [tests.filter((_, row) => !leftOut[row]), zones.filter((_, row) => !leftOut[row])];
  const factors = sound.map((test) => factorsOf(asCut(test)));
  const [logStress, logRatio, friction] = [
    soundZones.map((zone) => Math.log(zone.shearStress)),
    soundZones.map((zone) => Math.log(zone.chipRatio)),
    soundZones.map((zone) => zone.frictionAngle * DEGREE),
  ].map((values) => fitPlane(factors, values));
  const tested = (key: keyof OrthogonalTest): [number, number] => extremesOf(sound.map((test) => test[key]));

  const material: CuttingMaterial = {
    name,
    edgeCoefficients,
    shearZone(cut) {
      const at = factorsOf(cut);
      return {
        shearStress: Math.exp(logStress(at)),
        shearAngle: shearAngleOf(Math.exp(logRatio(at)), cut.normalRake),
        frictionAngle: normalFrictionAngle(friction(at), cut.inclination),
      };
    },
    ...coverage(({ normalRake, speed, chip }) => [
      ...outside("the rake", normalRake / DEGREE, tested("rake"), "°"),
      ...outside("the cutting speed", speed, tested("speed"), "m/min"),
      ...outside("the uncut chip", chip, tested("uncutChip"), "mm"),
    ]),
  };
  const reduced = zones.map((zone, row) => ({
    ...zone,
    misfit: misfitOf(material, tests[row]),
    leftOut: leftOut[row],
  }));
  const warnings = reduced.flatMap(testWarnings);
  const numbers = ruled.flatMap((each, row) => (each ? `${row + 1}` : []));
  if (numbers.length > 0) {
    const which = `${numbers.length > 1 ? "tests" : "test"} ${new Intl.ListFormat("en-GB").format(numbers)}`;
    const outcome = leftOut.includes(true) ? "The shear zone was fitted to the others." : "The fit includes them.";
    const message = `The edge's ploughing gives over half of the force in ${which}. ${outcome}`;
    warnings.unshift(warning("ruled-by-edge", message));
  }
  if (edgeCoefficients.Kte < 0 || edgeCoefficients.Kre < 0) {
    warnings.push(warning("negative-edge-force", "The tests extrapolate to a negative force at zero chip thickness."));
  }
  return { material, tests: reduced, warnings };
}
