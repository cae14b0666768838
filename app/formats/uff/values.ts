import { type BinaryFile, damaged } from "../binary/binary-file.js";
import type { NextValues } from "../binary/channel-tables.js";
import { Lines } from "./lines.js";

/** Fortran's fields may touch, so an exponent leaves the digit before a point to the next number. */
const NUMBER = /\s*([+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d{1,3}(?!\.)|(?![\d.]))|nan|inf(?:inity)?))/iy;
/** A line holds at most six values, and some programs fill the last with zeros. */
const MOST_PADDING = 5;

/** The numbers of a line, or undefined if it holds anything else. */
export function numbersIn(line: string): number[] | undefined {
  const numbers: number[] = [];
  const end = line.trimEnd().length;
  for (NUMBER.lastIndex = 0; NUMBER.lastIndex < end;) {
    const text = NUMBER.exec(line)?.[1];
    if (text === undefined) return undefined;
    numbers.push(Number(text) || Number(text.replace(/d/i, "e")));
  }
  return numbers;
}

/** The numbers of a dataset that is written as text, from byte `start` up to `end`. */
export interface TextNumbers {
  file: BinaryFile;
  start: number;
  end: number;
  /** For messages, such as "dataset 2". */
  place: string;
}

function* linesOfNumbers({ file, start, end, place }: TextNumbers): Generator<number[], undefined> {
  for (const lines = new Lines(file, start); lines.position < end;) {
    const numbers = numbersIn(lines.next() ?? "");
    if (!numbers) throw damaged(`${place} has something other than a number among its values`);
    yield numbers;
  }
}

export function countNumbers(text: TextNumbers, onLine: () => void): number {
  let count = 0;
  for (const numbers of linesOfNumbers(text)) {
    count += numbers.length;
    onLine();
  }
  return count;
}

/**
 * Reads one number of each point, where a point has `width` of them. With the last point it checks that the count was
 * right, since a line that is lost or doubled would shift this channel against the others.
 */
export function textValues(text: TextNumbers, points: number, width: number, part: number, whole: boolean): NextValues {
  const lines = linesOfNumbers(text);
  let line: number[] = [];
  let at = 0;
  let left = points;
  const next = (): number | undefined => {
    while (at === line.length) {
      const following = lines.next().value;
      if (!following) return undefined;
      [line, at] = [following, 0];
    }
    return line[at++];
  };
  return (into) => {
    for (let i = 0; i < into.length; i++) {
      for (let field = 0; field < width; field++) {
        const value = next();
        if (value === undefined) throw damaged(`${text.place} has fewer values than the ${points} that it states`);
        if (field === part) into[i] = value;
      }
    }
    left -= into.length;
    if (left > 0 || !whole) return;
    for (let extra = 1, value; (value = next()) !== undefined; extra++) {
      if (value !== 0 || extra > MOST_PADDING) {
        throw damaged(`${text.place} has more values than the ${points} that it states`);
      }
    }
  };
}
