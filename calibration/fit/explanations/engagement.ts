// The three entries that say where the material lies. Runs that share them are corrected together.
import { wallsOf } from "../../model/engagement.js";
import { DEGREE, engagedRadius } from "../../model/profile.js";
import type { Cut } from "../../model/tool-and-cut.js";
import { significant } from "../../numbers.js";
import { quantity, say } from "../../phrase.js";
import { warning, type WarningDetails } from "../../warnings.js";
import { WIDTH_TOLERANCE } from "./bending.js";
import { type Explanation, hasShape, type Now, recut, type RunNow, suspects, type Trial } from "./declaration.js";

type Side = Pick<Cut, "width" | "direction" | "offset">;

interface Group {
  members: RunNow[];
  cut: Cut;
  radius: number;
  isSlot: boolean;
  proposing(change: Side): WarningDetails;
}

/** Means alone fit any engagement, so only groups with a revolution count. */
function groupsOf({ runs, tool }: Now): Group[] {
  const keyOf = ({ cut }: RunNow): string => String([wallsOf(tool, cut), cut.stepover]);
  return [...new Set(suspects(runs.filter(hasShape), 3).map(keyOf))].map((key) => {
    const members = runs.filter((run) => keyOf(run) === key);
    const { cut } = members[0];
    const proposing = (change: Side): WarningDetails => ({
      ...(members.length === 1 && { run: members[0].index }),
      proposal: { cuts: members.map(({ index }) => ({ run: index, ...change })) },
    });
    return {
      members,
      cut,
      radius: engagedRadius(tool, cut),
      isSlot: wallsOf(tool, cut).every((y) => !Number.isFinite(y)),
      proposing,
    };
  });
}

const otherWay = ({ direction }: Cut): "up" | "down" => (direction === "down" ? "up" : "down");
const tidy = (length: number): number => significant(length, 2 + Number(Math.abs(length) > 1));
const SWAPPED = "Up and down milling look swapped: the forces are those of";

export const direction: Explanation = {
  title: "the other milling direction",
  whose: "user",
  slow: true,
  decides: "Look at the program, or at the side on which the material lay.",
  trials: (now) =>
    groupsOf(now)
      .filter(({ isSlot, cut }) => !isSlot && cut.offset === undefined)
      .map(({ members, cut, proposing }) => ({
        values: [],
        read: recut(members, () => ({ direction: otherWay(cut) })),
        warn: ({ evidence }) => [
          warning(
            "direction",
            say`${SWAPPED} ${otherWay(cut)} milling. ${evidence}`,
            proposing({ direction: otherWay(cut) }),
          ),
        ],
      })),
};

/** Degrees: the arcs of engagement from which a search sets out. */
const ARCS = [17, 26, 38, 52, 68, 86, 106, 130, 165];

function widthTrial({ members, cut, radius, isSlot, proposing }: Group, arc: number, way: "up" | "down"): Trial {
  const stated = Math.min(cut.width ?? Infinity, 2 * radius);
  const widthAt = ([angle]: number[]): number => radius * (1 - Math.cos(angle));
  return {
    values: [arc * DEGREE],
    ranges: [[3 * DEGREE, Math.PI, 0.3]],
    among: isSlot || way === cut.direction ? 1 : 10,
    read: recut(members, (values) => ({ width: widthAt(values), direction: way })),
    holds: (values) => Math.abs(widthAt(values) / stated - 1) > WIDTH_TOLERANCE,
    warn({ values, evidence }) {
      const slot = widthAt(values) > 1.9 * radius;
      const width = slot ? 2 * radius : tidy(widthAt(values));
      const turns = !slot && (isSlot || way !== cut.direction);
      const found = slot ? "a slot" : say`${turns ? `${way} milling at ` : ""}a width of ${quantity(width, "mm")}`;
      const message = say`The forces are those of ${found}, not of ${isSlot ? "a slot" : say`the stated width of ${quantity(stated, "mm")}`}. ${evidence}`;
      const cure = say`Measure the width of cut, and set it to ${quantity(width, "mm")} if that is right.`;
      return [warning("width", message, { ...proposing({ width, ...(turns && { direction: way }) }), cure })];
    },
  };
}

export const width: Explanation = {
  title: "another width of cut",
  whose: "user",
  slow: true,
  decides: "Measure the width of cut on the workpiece.",
  trials: (now) =>
    groupsOf(now).flatMap((group) =>
      (group.cut.offset === undefined && group.cut.stepover === undefined ? (["down", "up"] as const) : []).flatMap(
        (way) => ARCS.map((arc) => widthTrial(group, arc, way)),
      ),
    ),
};

/** The cutter sticks out on both sides, as a face mill does. Flush with one side, it is up or down milling. */
export const offset: Explanation = {
  title: "a cutter that overhangs the block",
  whose: "user",
  slow: true,
  decides: "Measure how far the middle of the block lies from the tool's path.",
  trials: (now) =>
    groupsOf(now).flatMap(({ members, cut: { width = Infinity, offset: stated }, radius, proposing }) => {
      const room = stated === undefined ? 0.97 * radius - width / 2 : radius;
      const starts = room > 0 ? [-0.9, -0.5, 0, 0.5, 0.9] : [];
      return starts.map((share) => ({
        values: [share * room],
        ranges: [[-room, room, radius / 5]],
        read: recut(members, ([middle]) => ({ offset: middle })),
        holds: ([middle]) => Math.abs(middle - (stated ?? Infinity)) > WIDTH_TOLERANCE * radius,
        warn({ values: [middle], evidence }) {
          const found = Number(middle.toFixed(radius > 5 ? 1 : 2)) + 0;
          const side = found ? say`${quantity(Math.abs(found), "mm")} to the ${found < 0 ? "right" : "left"} of` : "on";
          const message = say`The forces are those of a cutter that overhangs the block, whose middle lies ${side} the tool's path. ${evidence}`;
          const cure = say`Measure where the block lay, and set the offset to ${quantity(found, "mm")} if that is right.`;
          return [warning("offset", message, { ...proposing({ offset: found }), cure })];
        },
      }));
    }),
};
