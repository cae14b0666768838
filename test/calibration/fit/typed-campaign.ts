import { COEFFICIENT_NAMES, type Coefficients, parseStudy, type Study } from "../../../calibration/index.js";
import { randomFrom } from "../../lab/random.js";
import { END_MILL, TRUTH } from "./simulated-study.js";

type Run = Study["runs"][number];

export interface Scatter {
  /** Of a whole run, and of each axis by itself, as shares; and of each axis, in N. */
  run?: number;
  axis?: number;
  noise?: number;
  seed?: number;
}

/** Every combination of these conditions and factors, `repeats` times. */
export function design(lists: Record<string, (string | number)[]>, repeats = 1): Run[] {
  const rows = Object.entries(lists).reduce<Record<string, string | number>[]>(
    (some, [name, levels]) => levels.flatMap((level) => some.map((row) => ({ ...row, [name]: level }))),
    Array.from({ length: repeats }, () => ({})),
  );
  return rows.map(({ feed, rpm = 3000, ...factors }) => ({ feed: Number(feed), rpm: Number(rpm), factors }));
}

export function shuffled<Item>(items: Item[], seed = 1) {
  const random = randomFrom("order", seed);
  return items
    .map((item) => ({ item, place: random.between() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);
}

/** The true coefficients, with the cutting ones and the edge ones scaled. */
export const times = (cutting: number, rubbing = 1) =>
  Object.fromEntries(
    COEFFICIENT_NAMES.map((name, j) => [name, TRUTH[name] * (j < 3 ? cutting : rubbing)]),
  ) as Coefficients;

/** The closed form of the mean force in a slot that is 3 mm deep, with two flutes. */
export function slotMean({ Ktc, Krc, Kac, Kte, Kre, Kae }: Coefficients, feed: number) {
  return [
    -1.5 * Krc * feed - (6 / Math.PI) * Kre,
    1.5 * Ktc * feed + (6 / Math.PI) * Kte,
    (-6 / Math.PI) * Kac * feed - 3 * Kae,
  ];
}

/** A study of typed means, whose coefficients follow each run as `truthOf` says. */
export function typedCampaign(
  runs: Run[],
  fit: Study["fit"],
  truthOf: (run: Run) => Coefficients = () => TRUTH,
  { run: whole = 0.01, axis = 0, noise = 0.2, seed = 1 }: Scatter = {},
) {
  const { normal } = randomFrom("campaign", seed);
  const typed = runs.map((run, i) => {
    const strength = 1 + whole * normal();
    const mean = slotMean(truthOf(run), run.feed!).map(
      (force) => force * (strength + axis * normal()) + noise * normal(),
    );
    return { name: `Cut ${i + 1}`, ...run, mean };
  });
  return parseStudy({ tool: END_MILL, cut: { depth: 3 }, fit, runs: typed });
}
