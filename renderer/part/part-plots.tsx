// The part from above, and its forces along the path. Pointing at either shows the place in the other.
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { PathColumns } from "../../app/contract/part.js";
import {
  ALONG_PATH,
  type AlongPath,
  type Colouring,
  COLOURINGS,
  MARK_NAMES,
  partMap,
  pathPlot,
  type ShownPart,
} from "../../app/presentation/part-plots.js";
import { AXIS_LABELS, equalScaleRanges, type Range } from "../../app/presentation/plot.js";
import { countBelow } from "../../calibration/numbers.js";
import { marksIn } from "../../calibration/part/marks.js";
import { bindSignal } from "../components/binding.js";
import { Button } from "../components/button.js";
import { SelectField } from "../components/fields.js";
import { Plot, type PlotArea } from "../components/plot.js";
import { formatQuantity, units } from "../components/units.js";
import { pointed } from "./part-state.js";

const colouring = signal<Colouring>("Peak force");
const alongPath = signal<AlongPath>("Mean forces");

/** The step that is pointed at, unless that was in another path. */
function pointedStep({ line }: PathColumns): number | undefined {
  const { step, line: own } = pointed.value ?? {};
  return step !== undefined && line[step] === own ? step : undefined;
}

function pointAt({ line }: PathColumns, step: number): void {
  if (step < line.length) pointed.value = { line: line[step], step, by: "plot" };
}

/** Where a pointer is, as shares of its element from the left and from the bottom. */
function shareOf({ currentTarget, clientX, clientY }: JSX.TargetedPointerEvent<HTMLElement>): [number, number] {
  const { left, bottom, width, height } = currentTarget.getBoundingClientRect();
  return [Math.max(0, Math.min(1, (clientX - left) / width)), (bottom - clientY) / height];
}

const within = ([low, high]: Range, share: number): number => low + share * (high - low);
const percentIn = ([low, high]: Range, value: number): string => `${(100 * (value - low)) / (high - low)}%`;

function MapPointer({ path, ranges }: { path: PathColumns; ranges: [Range, Range] }): JSX.Element {
  const step = pointedStep(path);
  const point = (event: JSX.TargetedPointerEvent<HTMLElement>): void => {
    const [x, y] = shareOf(event).map((share, axis) => within(ranges[axis], share));
    // Of passes that lie over one another, the heaviest is the one that shows.
    const grain = (ranges[0][1] - ranges[0][0]) / 300;
    let [best, least] = [0, Infinity];
    for (let each = 0; each < path.line.length; each++) {
      const away = Math.round(Math.sqrt((path.at[3 * each] - x) ** 2 + (path.at[3 * each + 1] - y) ** 2) / grain);
      if (away < least || (away === least && path.resultant[each] > (path.resultant[best] || 0)))
        [best, least] = [each, away];
    }
    pointAt(path, best);
  };
  return (
    <div class="part-pointer" onPointerMove={point}>
      {step !== undefined && (
        <i
          class="part-dot"
          style={{ left: percentIn(ranges[0], path.at[3 * step]), bottom: percentIn(ranges[1], path.at[3 * step + 1]) }}
        />
      )}
    </div>
  );
}

export function MapPlot({ part }: { part: ShownPart }): JSX.Element {
  const [area, setArea] = useState<PlotArea>();
  const options = COLOURINGS.filter((each) => each !== "Error" || part.path.measured);
  const by = options.includes(colouring.value) ? colouring.value : options[0];
  const spec = useMemo(() => partMap(part, by, formatQuantity), [part, by, units.value]);
  const ranges = useMemo(() => area && equalScaleRanges(spec, area.width, area.height), [spec, area]);
  return (
    <Plot
      spec={spec}
      onArea={setArea}
      actions={<SelectField bare label="Colour the path by" options={options} {...bindSignal(colouring)} value={by} />}
      overlay={ranges && <MapPointer path={part.path} ranges={ranges} />}
    />
  );
}

function PathPointer({
  path,
  range,
  onZoom,
}: {
  path: PathColumns;
  range: Range;
  onZoom(range: Range): void;
}): JSX.Element {
  const [drag, setDrag] = useState<Range>();
  const step = pointedStep(path);
  const distanceAt = (event: JSX.TargetedPointerEvent<HTMLElement>): number => within(range, shareOf(event)[0]);
  const [low, high] = drag?.toSorted((a, b) => a - b) ?? [0, 0];
  return (
    <div
      class="part-pointer"
      title="Drag to zoom"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag([distanceAt(event), distanceAt(event)]);
      }}
      onPointerMove={(event) => {
        if (drag) setDrag([drag[0], distanceAt(event)]);
        pointAt(path, countBelow(path.distance, distanceAt(event)));
      }}
      onPointerUp={() => {
        if (high - low > (range[1] - range[0]) / 200) onZoom([low, high]);
        setDrag(undefined);
      }}
    >
      {drag && (
        <i class="part-drag" style={{ left: percentIn(range, low), width: percentIn(range, range[0] + high - low) }} />
      )}
      {step !== undefined && <i class="part-rule" style={{ left: percentIn(range, path.distance[step]) }} />}
    </div>
  );
}

export function PathPlot({ part, onCsv }: { part: ShownPart; onCsv?(): void }): JSX.Element {
  const [zoom, setZoom] = useState<Range>();
  const spec = useMemo(() => pathPlot(part, alongPath.value, zoom), [part, alongPath.value, zoom]);
  const { min = 0, max = 1 } = spec.x;
  const actions = (
    <>
      {zoom && <Button label="Whole path" class="small" onClick={() => setZoom(undefined)} />}
      <SelectField bare label="Show along the path" options={ALONG_PATH} {...bindSignal(alongPath)} />
    </>
  );
  return (
    <Plot
      {...{ spec, actions, onCsv }}
      overlay={<PathPointer path={part.path} range={[min, max]} onZoom={setZoom} />}
    />
  );
}

/** The numbers of the place that is pointed at. */
export function PointedPlace({ path }: { path: PathColumns }): JSX.Element {
  const step = pointedStep(path);
  if (step === undefined) {
    const line = pointed.value?.line;
    return (
      <p class="part-place muted">
        {line ? `Line ${line} makes no feed move.` : "Point at the part, the forces or the program."}
      </p>
    );
  }
  const forces = (values: Float32Array): string =>
    AXIS_LABELS.map((label, axis) => `${label} ${formatQuantity(values[3 * step + axis], "N", 3)}`).join(", ");
  const said = Number.isNaN(path.resultant[step])
    ? ["no force is given"]
    : [
        `mean ${forces(path.expected ?? path.mean)}`,
        path.measured
          ? `measured ${forces(path.measured)}`
          : `peak ${formatQuantity(path.resultant[step], "N", 3)}; ${formatQuantity(path.power[step], "W", 3)}`,
      ];
  const marks = marksIn(path.marks[step]).map((mark) => MARK_NAMES[mark].toLowerCase());
  return (
    <p class="part-place" role="status">
      <strong>Line {path.line[step]}</strong>, Z {formatQuantity(path.at[3 * step + 2], "mm", 3)}:{" "}
      {[...marks, ...said].join("; ")}
    </p>
  );
}
