import { z } from "zod";
import type { Conventions, ForceLaw } from "../force-law.js";

/** One coefficient in its three directions. */
interface Term<Name> {
  names: readonly [tangential: Name, radial: Name, axial: Name];
  unit: string;
  /** For the study file's schema. */
  description: string;
}

/** All that the app knows of a force law that is fitted beside the linear one. */
export interface LawDeclaration<Name extends string = string> {
  /** In a legend or a menu, and in a sentence. */
  name: string;
  title: string;
  /** The effect that it describes, as a heading. */
  effect: string;
  equation: string;
  /** The force is linear in these. */
  factors: Term<Name>[];
  /** The force varies smoothly with this within `range`, whose ends are left out. The fit begins at `start`. */
  shape?: Term<Name> & { range: [number, number]; start: number };
  /** How a coefficient is written in a table, where that is not its name. */
  label?(name: string): string;
  law(coefficients: Record<Name, number>, conventions?: Conventions): ForceLaw;
  /** Plausible values, which the shared tests recover. */
  example: Record<Name, number>;
}

export function termsOfLaw({ factors, shape }: LawDeclaration): Term<string>[] {
  return shape ? [...factors, shape] : factors;
}

export function schemaOfLaw(law: LawDeclaration): z.ZodObject<Record<string, z.ZodNumber>, z.core.$strict> {
  const { shape } = law;
  const fields = [0, 1, 2].flatMap((direction) =>
    termsOfLaw(law).map((term) => {
      const number = term === shape ? z.number().gt(shape.range[0]).lt(shape.range[1]) : z.number();
      return [term.names[direction], number.describe(term.description)] as const;
    }),
  );
  return z.strictObject(Object.fromEntries(fields)).describe(`${law.title}: ${law.equation}`);
}
