// Tables in which each channel has a time column of its own, before it.
import { significant } from "../../../calibration/numbers.js";
import type { ColumnRole } from "../../../calibration/read-options.js";
import { type Warning, warning } from "../../../calibration/warnings.js";
import { isForce, mayBeTime, roleFromName } from "../../../native-bridge/samples/headings.js";
import { advances, stampKind } from "../../../native-bridge/samples/pace.js";
import { unitRatio } from "../../../native-bridge/samples/units.js";
import type { FileColumn } from "../table/table-reader.js";

interface Group {
  time: number;
  channels: number[];
}

/** Two times are the same if they differ by less than this many steps, as a multiplexer's delay makes them. */
const SAME = 0.99;

function groupsOf(columns: FileColumn[], head: Float64Array[]): Group[] {
  const isTime = (column: FileColumn, i: number): boolean =>
    (roleFromName(column) === "t" && advances([...head[i]])) ||
    (mayBeTime(column) && stampKind([...head[i]]) !== undefined);
  const times = columns.flatMap((column, i) => (isTime(column, i) && head[i].some(Number.isFinite) ? i : []));
  const groups = times.map((time, i) => ({
    time,
    channels: [...columns.keys()].slice(time + 1, times[i + 1]),
  }));
  const headed = groups.filter(({ channels }) => channels.length > 0);
  // A device's `Time` and a computer's `Timestamp` are two times of the same channels.
  const stem = ({ time }: Group): string => /time(stamp)?|\p{L}{4,}|t/iu.exec(columns[time].name)?.[0] ?? "";
  const alike = new Set(headed.map(stem)).size === 1;
  return headed.length > 1 && alike ? headed : [];
}

function stepOf(times: Float64Array): number {
  const last = times.findLastIndex(Number.isFinite);
  const first = times.findIndex(Number.isFinite);
  return (times[last] - times[first]) / (last - first);
}

/** Leaves out the channels that were sampled at other times than the rest, and watches that the others stay together. */
export class ChannelTimes {
  /** Why the rows cannot be taken as simultaneous. */
  obstacle?: Warning;
  /** The times and the channels that it answers for. */
  readonly columns: number[] = [];
  private readonly others: { time: number; name: string; ratio: number; offset: number }[] = [];
  private readonly lead: number = -1;
  private readonly step: number = NaN;

  /** Changes `roles`, unless they are the user's own. */
  constructor(
    columns: FileColumn[],
    roles: ColumnRole[],
    head: Float64Array[],
    given: boolean,
    warn: (warning: Warning) => void,
  ) {
    const groups = groupsOf(columns, head).filter(({ channels }) => channels.some((i) => roles[i] !== "-"));
    if (groups.length < 2 || !roles.includes("t")) return;
    const ratio = (from: number, to: number): number => unitRatio(columns[from].unit, columns[to].unit) ?? 1;
    const step = ({ time }: Group): number => stepOf(head[time]) * ratio(time, groups[0].time);
    const agree = (one: Group, other: Group): boolean =>
      Math.abs(step(one) - step(other)) * head[0].length <= 2 * SAME * step(one);
    const forces = (group: Group): number =>
      groups.filter((other) => agree(group, other) && other.channels.some((i) => isForce(roles[i]))).length;
    const lead = given
      ? groups.find(({ time }) => roles[time] === "t")
      : groups.toSorted((one, other) => forces(other) - forces(one) || step(one) - step(other))[0];
    if (!lead || !(step(lead) > 0)) return;
    [this.lead, this.step] = [lead.time, stepOf(head[lead.time])];
    roles[roles.indexOf("t")] = "-";
    roles[lead.time] = "t";

    for (const group of groups.filter((other) => other !== lead)) {
      const { time, channels } = group;
      this.columns.push(time, ...channels.filter((i) => roles[i] !== "-"));
      if (!given) roles[time] = "-";
      const name = channels.map((i) => columns[i].name || `column ${i + 1}`).join(", ");
      const offset = head[time][0] * ratio(time, lead.time) - head[lead.time][0];
      if (!agree(lead, group)) {
        const share = significant(step(lead) / step(group), 4);
        const outcome = given ? "Its rows were still taken as simultaneous with theirs" : "It was left out";
        warn(
          warning(
            "channel-time",
            `By its own time column, ${name} has ${share} times the rate of the others. ${outcome}.`,
          ),
        );
        if (!given) for (const i of channels) roles[i] = "-";
        continue;
      }
      if (Math.abs(offset) > SAME * this.step) {
        const steps = significant(offset / this.step, 3);
        warn(
          warning(
            "channel-time",
            `By its own time column, ${name} starts ${steps} steps after the others. It was not shifted.`,
          ),
        );
      }
      if (!given) this.others.push({ time, name, ratio: ratio(time, lead.time), offset: offset || 0 });
    }
  }

  /** `place` names a row of this chunk. */
  check(chunk: Float64Array[], place: (row: number) => string): void {
    for (const { time, name, ratio, offset } of this.obstacle ? [] : this.others) {
      const [own, lead] = [chunk[time], chunk[this.lead]];
      const row = own.findIndex((value, i) => Math.abs(value * ratio - offset - lead[i]) > 2 * SAME * this.step);
      if (row < 0) continue;
      const message = `${place(row)}: the time of ${name}, ${own[row]}, has parted from that of the others, ${lead[row]}.`;
      this.obstacle ??= warning("channel-time", message, {
        cure: "Export the channels with one time column, or name the columns to take the rows as they are.",
      });
    }
  }
}
