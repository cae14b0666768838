import type { JSX } from "preact";
import { AXIS_LABELS } from "../../app/presentation/plot.js";
import {
  type Direction,
  DIRECTIONS,
  LEVEL_DIRECTIONS,
  type Mounting,
  opposite,
  withChannel,
} from "../../app/rig/mounting.js";
import { AXIS_NAMES } from "../../calibration/model/axes.js";
import type { Binding } from "../components/binding.js";

/** The middles of the tool and of the dynamometer's own arrows, in the picture's pixels. */
const TOOL = [320, 140];
const ORIGIN = [128, 140];

/** `distance` from `centre`, where the back of the table is the top of the picture. */
function towards([x, y]: number[], direction: Direction, distance: number): { x: number; y: number } {
  return { x: x + distance * DIRECTIONS[direction][0], y: y - distance * DIRECTIONS[direction][1] };
}

function Arrow({ centre, direction, from }: { centre: number[]; direction: Direction; from: number }): JSX.Element {
  const { x, y } = towards(centre, direction, from);
  const angle = -90 * LEVEL_DIRECTIONS.findIndex((level) => level === direction);
  return (
    <g transform={`translate(${x} ${y}) rotate(${angle})`}>
      <rect class="target" x={0} y={-14} width={46} height={28} />
      <path d="M0 -2.5H28V-8L42 0L28 8V2.5H0Z" />
    </g>
  );
}

/** An arrow that points at the viewer is a dot in a ring, and one that points away a cross. */
function ChannelArrow({ direction, label }: { direction: Direction; label: string }): JSX.Element {
  if (direction !== "up" && direction !== "down") {
    const end = towards(ORIGIN, direction, 66);
    return (
      <>
        <Arrow centre={ORIGIN} direction={direction} from={12} />
        <text {...end}>{label}</text>
      </>
    );
  }
  return (
    <g transform={`translate(${ORIGIN.join(" ")})`}>
      <circle class="ring" r={10} />
      {direction === "up" ? <circle r={3.5} /> : <path class="ring" d="M-6 -6L6 6M-6 6L6 -6" />}
      <text x={-40} y={26}>{`${label} ${direction}`}</text>
    </g>
  );
}

/** The table from above. It is for the mouse; the fields beside it do the same by keyboard. */
export function MountingPicture({ value: mounting, onChange }: Binding<Mounting>): JSX.Element {
  const { feed, channels } = mounting;
  const tip = towards(TOOL, feed, 78);
  const feedLabel = tip.y === TOOL[1] ? { ...towards(TOOL, feed, 48), y: TOOL[1] - 20 } : tip;
  const reads = channels.map((direction, i) => `${AXIS_LABELS[i]} ${direction}`).join(", ");
  return (
    <svg class="mounting" viewBox="0 0 480 300" role="img" aria-label={`The table from above. Feed ${feed}; ${reads}`}>
      <rect class="machine-table" x={1} y={1} width={478} height={274} rx={6} />
      <path class="slots" d="M1 70H479M1 140H479M1 210H479" />
      <text class="caption" x={240} y={17}>
        Machine table, from above
      </text>
      <text class="caption" x={240} y={289}>
        Front, where you stand
      </text>
      <rect class="plate" x={40} y={34} width={400} height={216} rx={8} />
      <text class="caption" x={128} y={234}>
        Dynamometer
      </text>
      <rect class="workpiece" x={218} y={46} width={204} height={192} rx={3} />
      <text class="caption" x={384} y={226}>
        Workpiece
      </text>
      <circle class="cutter" cx={TOOL[0]} cy={TOOL[1]} r={20} />
      <text x={TOOL[0]} y={TOOL[1]}>
        Tool
      </text>
      {LEVEL_DIRECTIONS.map((direction) => (
        <g
          class={direction === feed ? "feed" : "feed other"}
          data-feed={direction}
          onClick={() => onChange({ ...mounting, feed: direction })}
        >
          <title>{`The tool travels to the ${direction}`}</title>
          <Arrow centre={TOOL} direction={direction} from={24} />
          {direction === feed && <text {...feedLabel}>Feed</text>}
        </g>
      ))}
      {channels.map((direction, i) => (
        <g
          class={`channel axis-${AXIS_NAMES[i]}`}
          onClick={() => onChange(withChannel(mounting, i, opposite(direction)))}
        >
          <title>{`Reverse ${AXIS_LABELS[i]}`}</title>
          <ChannelArrow direction={direction} label={AXIS_LABELS[i]} />
        </g>
      ))}
    </svg>
  );
}
