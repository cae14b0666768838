export const DAY = 86_400;

const MONTH = String.raw`\p{L}{3,9}\.?`;
const DATES = [
  String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\.?`,
  String.raw`\d{8}`,
  String.raw`\d\d?\.?[- ]${MONTH}[- ]\d{2,4}`,
  String.raw`${MONTH} +\d\d?(?:,? \d{4})?`,
  // An elapsed time, as pandas writes it.
  String.raw`\d+ days?`,
];
const DATE = String.raw`(?:${MONTH},? )?(?:${DATES.join("|")})`;
const HALF_DAY = String.raw`(?: ?(?<half>[ap])\.?m\.?)?`;
const ZONE = String.raw`(?: ?(?:Z|UTC|GMT|[A-Z]{1,3}T))?(?: ?[+-]\d\d(?::?\d\d)?)?(?: \d{4})?`;
const FRACTION = String.raw`(?:[.,](?<fraction>\d+)|:(?<thousandths>\d{3}(?:[.:]?\d{3})?))?`;

const SPELLINGS = [
  String.raw`(?:${DATE}[T _,-]+)?(?<h>\d\d?):(?<m>\d\d?):(?<s>\d\d?)${FRACTION}${HALF_DAY}${ZONE}`,
  // Without colons, only a date shows that it is a time.
  String.raw`${DATE}[T _-](?<h>\d\d)[-._]?(?<m>\d\d)[-._]?(?<s>\d\d)(?:[-.,_](?<fraction>\d+))?${ZONE}`,
  String.raw`(?<h>\d\d?)h ?(?<m>\d\d?)m(?:in)? ?(?<s>\d\d?)${FRACTION}s?`,
  // Excel shows a time with a fraction as minutes and seconds, and saves it so.
  String.raw`(?<m>\d\d?):(?<s>\d\d)[.,](?<fraction>\d+)`,
].map((spelling) => new RegExp(String.raw`^['[]?${spelling}\]?$`, "iu"));

/** Seconds since midnight, from a time of day with or without its date. */
export function parseClock(cell: string): number | undefined {
  if (cell.length > 60 || !/\d[:hT _-]+\d/.test(cell)) return undefined;
  for (const spelling of SPELLINGS) {
    const parts = spelling.exec(cell)?.groups;
    if (!parts) continue;
    const { h = "0", m, s, half, thousandths = "0", fraction = thousandths.replace(/\D/, "") } = parts;
    const hour = half ? (Number(h) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(h);
    return hour * 3600 + Number(m) * 60 + Number(`${s}.${fraction}`);
  }
  return undefined;
}

/** The same time of day on the day that puts it nearest to `previous`, so that time runs on past midnight. */
export function runOn(time: number, previous = time): number {
  return time + DAY * Math.round((previous - time) / DAY);
}
