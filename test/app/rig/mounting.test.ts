import { expect, it } from "vitest";
import { axesOfMounting, LEVEL_DIRECTIONS, mountingOfAxes, withChannel } from "../../../app/rig/mounting.js";
import { formatAxes, parseAxes } from "../../../calibration/model/axes.js";

it("a dynamometer that lies like the model reads the opposite of the force on the tool", () => {
  expect(formatAxes(axesOfMounting({ feed: "right", channels: ["right", "back", "up"] }))).toBe("-x,-y,-z");
  // Fed to the front, the tool has the operator's right on its own left.
  expect(formatAxes(axesOfMounting({ feed: "front", channels: ["left", "back", "down"] }))).toBe("y,x,z");
  // On an angle plate.
  expect(formatAxes(axesOfMounting({ feed: "left", channels: ["down", "right", "front"] }))).toBe("y,-z,x");
});

it("each of the 48 codes has its picture at every feed, and no two channels ever share a line", () => {
  for (const order of ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"]) {
    for (let signs = 0; signs < 8; signs++) {
      const code = [...order].map((axis, i) => (signs & (1 << i) ? `-${axis}` : axis)).join();
      for (const feed of LEVEL_DIRECTIONS) {
        const mounting = mountingOfAxes(parseAxes(code), feed);
        expect(formatAxes(axesOfMounting(mounting))).toBe(code);
        expect(new Set(axesOfMounting(withChannel(mounting, 0, "up")).map(({ channel }) => channel)).size).toBe(3);
      }
    }
  }
});
