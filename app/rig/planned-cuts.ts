// The cuts that a test plan stands for, in the order of cutting: a list of feeds, a design, or a tool's life.
import { z } from "zod";
import { factorsSchema, type Factors, PASS, TOOL } from "../../calibration/model/factors.js";
import { type Cut, cutSchema } from "../../calibration/model/tool-and-cut.js";
import { sum } from "../../calibration/numbers.js";
import type { FitSettings } from "../../calibration/study.js";

export const MOST_CUTS = 500;

export const designSchema = z.strictObject({
  /** Besides those of the plan's cut. */
  otherSpeeds: z.array(cutSchema.shape.rpm).max(20),
  otherDepths: z.array(cutSchema.shape.depth).max(20),
  factors: z
    .array(
      z.strictObject({
        name: z.string().trim().min(1, "give it a name").max(60),
        levels: z.array(factorsSchema.valueType).min(1, "give its values, with semicolons between them").max(20),
        /** Changing it takes a set-up, so its cuts stay together. */
        setUp: z.boolean(),
      }),
    )
    .max(6),
  repeats: z.int().min(1).max(20),
  /** Each repeat goes back through the set-ups, as in A B B A, so that wear cannot pass for a factor's effect. */
  mirrored: z.boolean(),
  /** Of the shuffle, so that the order outlasts a restart. */
  seed: z.int().min(0),
});
export type Design = z.infer<typeof designSchema>;

export const lifeSchema = z.strictObject({
  passes: z.int().min(2).max(MOST_CUTS),
  measureEvery: z.int().min(1),
  /** The VB at which the tool counts as worn out, mm. */
  limit: z.number().positive(),
});
export type Life = z.infer<typeof lifeSchema>;

/** All that a plan says of its cuts. */
export interface CutList {
  name: string;
  cut: Omit<Cut, "feed">;
  feeds: number[];
  design?: Design;
  life?: Life;
}

export interface PlannedCut {
  cut: Cut;
  factors?: Factors;
}

export function countOfCuts({ feeds, design, life }: Pick<CutList, "feeds" | "design" | "life">): number {
  if (!design) return life?.passes ?? feeds.length;
  const { otherSpeeds, otherDepths, factors, repeats } = design;
  const counts = [
    otherSpeeds.length + 1,
    otherDepths.length + 1,
    repeats,
    ...factors.map(({ levels }) => levels.length),
  ];
  return counts.reduce((product, count) => product * count, feeds.length);
}

/** Every combination, in an order in which one factor changes at a time. */
function combinations(factors: Design["factors"]): Factors[] {
  return factors.reduce<Factors[]>(
    (before, { name, levels }) =>
      before.flatMap((held, i) => (i % 2 ? levels.toReversed() : levels).map((level) => ({ ...held, [name]: level }))),
    [{}],
  );
}

/** Twenty random orders. In the first, these quantities of the items rise or fall the least. */
export function leastTrendOrders<Item>(
  items: Item[],
  quantities: ((item: Item) => number)[],
  random: () => number,
  completed = (order: Item[]): Item[] => order,
): Item[][] {
  const trend = (order: Item[], of: (item: Item) => number): number => {
    const values = order.map(of);
    const range = Math.max(...values) - Math.min(...values);
    return range && Math.abs(sum(values.map((value, i) => value * (i - (order.length - 1) / 2)))) / range;
  };
  const draws = Array.from({ length: 20 }, () => {
    const keyed = items.map((item) => ({ item, key: random() })).sort((one, other) => one.key - other.key);
    return completed(keyed.map(({ item }) => item));
  });
  const rated = draws.map((order) => ({ order, trend: sum(quantities.map((of) => trend(order, of))) }));
  return rated.sort((one, other) => one.trend - other.trend).map(({ order }) => order);
}

/** Within one set-up, each repeat holds every cut once, shuffled. */
function designedCuts({ cut, feeds }: CutList, design: Design): PlannedCut[] {
  let state = (design.seed % 2_147_483_646) + 1;
  const random = (): number => (state = (state * 48_271) % 2_147_483_647);
  const [setUps, quick] = [true, false].map((setUp) => design.factors.filter((factor) => factor.setUp === setUp));
  const cuts = [cut.rpm, ...design.otherSpeeds].flatMap((rpm) =>
    [cut.depth, ...design.otherDepths].flatMap((depth) => feeds.map((feed) => ({ ...cut, rpm, depth, feed }))),
  );
  const quantities = [
    ...(["feed", "rpm", "depth"] as const).map((key) => (each: PlannedCut) => each.cut[key]),
    ...quick.map(
      ({ name, levels }) =>
        ({ factors = {} }: PlannedCut) =>
          levels.indexOf(factors[name]),
    ),
  ];
  const block = (setUp: Factors): PlannedCut[] => {
    const all = combinations(quick).flatMap((levels) =>
      cuts.map((each) => ({ cut: each, ...(design.factors.length > 0 && { factors: { ...setUp, ...levels } }) })),
    );
    return leastTrendOrders(all, quantities, random)[0];
  };
  const [rounds, order] = [[...new Array(design.repeats).keys()], combinations(setUps)];
  return design.mirrored
    ? rounds.flatMap((round) => (round % 2 ? order.toReversed() : order).flatMap(block))
    : order.flatMap((setUp) => rounds.flatMap(() => block(setUp)));
}

const shuffled = new WeakMap<CutList, PlannedCut[]>();

/** A tool's life begins with a fresh tool, which takes the plan's name. */
export function plannedCuts(plan: CutList): PlannedCut[] {
  const { name, cut, feeds, design, life } = plan;
  if (life) {
    const pass = (number: number): PlannedCut => ({
      cut: { ...cut, feed: feeds[0] },
      factors: { [TOOL]: name, [PASS]: number },
    });
    return Array.from({ length: life.passes }, (_, i) => pass(i + 1));
  }
  if (!design) return feeds.map((feed) => ({ cut: { ...cut, feed } }));
  const cuts = shuffled.get(plan) ?? designedCuts(plan, design);
  shuffled.set(plan, cuts);
  return cuts;
}

/** The wear is measured after the last pass too. */
export const isWearDue = ({ passes, measureEvery }: Life, pass: number): boolean =>
  pass % measureEvery === 0 || pass === passes;

/** How these of the plan's cuts are best fitted. A curve needs three values of a number, and fewer are groups. */
export function fitOfPlan({ design, life }: CutList, done: PlannedCut[]): FitSettings | undefined {
  // One pass has only its waveform to go by, and a runout that is left out of that takes a tenth from Kte.
  if (life) return { method: "waveform", runout: true, groupBy: [PASS] };
  if (!design) return undefined;
  const distinct = <Value>(of: (each: PlannedCut) => Value): Value[] => [...new Set(done.map(of))];
  const groupBy: string[] = [];
  const varyWith = distinct(({ cut }) => cut.rpm).length > 1 ? ["speed"] : [];
  for (const { name } of design.factors) {
    const levels = distinct(({ factors }) => factors?.[name]);
    if (levels.length > 2 && levels.every((level) => typeof level === "number")) varyWith.push(name);
    else if (levels.length > 1) groupBy.push(name);
  }
  return {
    ...(distinct(({ cut }) => cut.feed).length === 1 && { method: "waveform" }),
    groupBy: groupBy.length > 0 ? groupBy : undefined,
    varyWith: varyWith.length > 0 ? varyWith : undefined,
  };
}
