import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { type MachineLayout, type MachinePose, principalAxis } from "../../../calibration/surface/index.js";

type Vector = [number, number, number];
const trig = (degrees = 0) => [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
// prettier-ignore
const [aboutX, aboutY, aboutZ] = [
  ([c, s]: number[]) => [[1, 0, 0], [0, c, -s], [0, s, c]],
  ([c, s]: number[]) => [[c, 0, s], [0, 1, 0], [-s, 0, c]],
  ([c, s]: number[]) => [[c, -s, 0], [s, c, 0], [0, 0, 1]],
].map((rows) => (degrees?: number) => new Matrix(rows(trig(degrees))));

/** How the machine has turned the spindle and the workpiece. */
function drive(layout: MachineLayout, { A, B, C }: MachinePose["angles"]) {
  if (layout === "table-table") return { head: Matrix.eye(3), table: aboutX(A).mmul(aboutZ(C)) };
  if (layout === "head-head") return { head: aboutZ(C).mmul(aboutY(B)), table: Matrix.eye(3) };
  return { head: aboutY(B), table: aboutZ(C) };
}
const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const turn = fc.oneof(between(-180, 180), fc.constantFrom(0, 90, 180));
const layouts = fc.constantFrom<MachineLayout>("table-table", "head-head", "head-table");
const site = { diameter: 20, cornerRadius: 4, surfaceRadius: 50, layout: "head-head" as const };
const level = { ...site, normal: [0, 0, 1] as Vector, direction: [1, 0, 0] as Vector };

describe("the principal axis method", () => {
  it("returns angles that turn the tool's frame onto the surface's, and a tip that puts the contact on the point", () => {
    const point = fc.tuple(between(-99, 99), between(-99, 99), between(-99, 99));
    const radius = fc.oneof(between(10.5, 500), between(-500, -1));
    const cases = fc.record({ layout: layouts, point, cornerRadius: between(0, 10), surfaceRadius: radius });
    fc.assert(
      fc.property(cases, turn, turn, turn, (input, yaw, pitch, roll) => {
        // Columns: the direction of least curvature, that of most, and the normal.
        const surface = aboutZ(yaw).mmul(aboutY(pitch)).mmul(aboutZ(roll));
        const [direction, , normal] = surface.transpose().to2DArray() as Vector[];
        const pose = principalAxis({ ...input, diameter: 20, normal, direction });
        const [corner, ring, [cos, sin]] = [input.cornerRadius, 10 - input.cornerRadius, trig(pose.tilt)];
        if (input.surfaceRadius > 0 && ring > 1e-3) {
          expect(sin / (ring + corner * sin)).toBeCloseTo(1 / input.surfaceRadius, 9);
        }
        for (const { angles, contactAngle, tip } of pose.solutions) {
          const { head, table } = drive(input.layout, angles);
          const meridian = head.mmul(aboutZ(contactAngle));
          // The torus's own frame, at the point whose normal is `tilt` from its axis.
          const toolFrame = meridian.mmul(aboutY(-pose.tilt));
          expect(toolFrame.sub(table.mmul(surface)).norm()).toBeLessThan(1e-7);
          const contact = meridian.mmul(Matrix.columnVector([ring + corner * sin, 0, corner * (1 - cos)]));
          const wanted = table.mmul(Matrix.columnVector(input.point));
          expect(contact.add(Matrix.columnVector(tip)).sub(wanted).norm()).toBeLessThan(1e-7);
          const axis = table.mmul(Matrix.columnVector(pose.toolAxis));
          expect(axis.sub(head.getColumnVector(2)).norm()).toBeLessThan(1e-7);
        }
      }),
      { numRuns: 500 },
    );
  });

  it("leans a toroid into the feed by the matched tilt", () => {
    const { tilt, tip, solutions, warnings } = principalAxis(level);
    const [cos, sin] = trig(tilt);
    expect(tilt).toBeCloseTo(7.495, 3);
    expect(solutions[0].angles).toEqual({ B: expect.closeTo(tilt), C: 0 });
    expect(tip).toEqual([expect.closeTo(-6 * cos - 4 * sin, 9), 0, expect.closeTo(4 + 6 * sin - 4 * cos, 9)]);
    expect(warnings).toEqual([]);
  });

  it("turns the feed to run along the lesser curvature", () => {
    const pose = principalAxis({ ...level, surfaceRadius: 80, radiusAlong: 50 });
    expect(pose).toMatchObject({ tilt: expect.closeTo(7.495, 3), warnings: [{ code: "direction-turned" }] });
    expect(pose.feedDirection.map(Math.abs)).toEqual([0, 1, 0]);
  });

  it("warns of a feed direction out of the surface, and of a tool below the table", () => {
    expect(principalAxis({ ...level, direction: [1, 0, 1] }).warnings).toMatchObject([{ code: "direction-projected" }]);
    expect(principalAxis({ ...level, normal: [0, 0, -1] }).warnings).toMatchObject([{ code: "undercut" }]);
  });

  it.each([
    [{ surfaceRadius: 3 }, /corner/],
    [{ surfaceRadius: 8 }, /gouge/],
    [{ normal: [0, 0, 0] as Vector }, /normal has no length/],
    [{ direction: [0, 0, 2] as Vector }, /along the surface normal/],
  ])("refuses %j by name", (change, message) => {
    expect(() => principalAxis({ ...level, ...change })).toThrow(message);
  });
});
