// A last line with no line end may have lost digits, which only the other rows can show.
import { type Warning, warning } from "../../../calibration/warnings.js";
import { quote } from "../../../native-bridge/samples/cells.js";

/** So many rows show how a program writes its numbers. */
const EVIDENCE = 10;

/** The length of what follows a number's whole part: its mark, decimals and exponent. */
export const tailLength = (cell: string): number => cell.replace(/^[+-]?\d*/, "").length;
const digitCount = (cell: string): number => cell.replace(/^[^1-9]*/, "").replaceAll(/\D/g, "").length;

/** `others` are the numbers above it in its column. */
export function judgeLastNumber(number: string, others: string[]): "whole" | "cut" | "unknown" {
  const own = tailLength(number);
  const tails = others.map(tailLength);
  const fixed = tails.every((tail) => tail === tails[0]);
  if (own > 0 && fixed && own === tails[0] && others.length >= 2) return "whole";
  if (others.length < EVIDENCE) return "unknown";
  if (fixed ? own < tails[0] : own === 0 && !tails.includes(0)) return "cut";
  if (own === 0 || others.some((other) => /e/i.test(other))) return "unknown";
  // A program writes up to some number of decimals, or of digits.
  const reaches = (lengths: number[], length: number): boolean => {
    const most = Math.max(...lengths);
    return length >= most && lengths.filter((other) => other === most).length * 2 > lengths.length;
  };
  return reaches(tails, own) || reaches(others.map(digitCount), digitCount(number)) ? "whole" : "unknown";
}

export function openEndWarning(line: number, text: string): Warning {
  return warning("open-end", `Line ${line} has no line end, so its last number may be cut short: ${quote(text)}.`);
}
