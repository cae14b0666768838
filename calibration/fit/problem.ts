// The one fitting problem: engagement × law gives the forces on the tool, and the sensor turns them into readings. Its
// unknowns are the law's coefficients and any named blocks. A run's phase is none of them: every trial aligns each run
// afresh, which also settles which of its flutes is which.
import type { ForceLaw } from "../model/force-law.js";
import { isOfElement, sizeOf } from "../model/law-terms.js";
import { atRadius, Cutting, type Geometry } from "./cutting.js";
import { axisOf, type Harmonics, highestOf, noHarmonics, placeOf, withTorque } from "./harmonics.js";
import {
  addEquations,
  combine,
  dot,
  minimise,
  normalEquations,
  type Part,
  type Patience,
  removeAlong,
  solverOf,
} from "./least-squares.js";
import { lawOf, type Observation, type Setup, termLaws } from "./observation.js";
import { blowsOf, type KnownRinging, rearranged, responding, type Sensor } from "./sensor.js";
import { aligned, byPhase, phaseOf } from "./rotation.js";
import { type Weighing, weighed, type Weights } from "./weighing.js";

/** One run as a trial reads it. */
export interface Reading extends Geometry {
  sensor: Sensor;
  measured: Harmonics;
}

/** A parameter's bounds, the most that it may change in one step, and the change over which its effect is differenced. */
export type Range = readonly [low: number, high: number, reach: number, step?: number];

/** Parameters that belong together, with what they do. One that has none is a plain change of the study. */
export interface Block {
  name: string;
  values: number[];
  /** Changes how a run is read. */
  read?(reading: Reading, values: number[], run: Observation): Partial<Reading> | undefined;
  ranges?: Range[];
  /** Or adds a term to the law: the forces for one unit of each value. */
  units?(cutting: Cutting, run: Observation): Harmonics[];
}

export interface Fit<Own extends Block = Block> {
  coefficients: number[];
  blocks: Own[];
  cost: number;
}
export type Guess<Own extends Block = Block> = Omit<Fit<Own>, "cost">;

/** A run against the model, with θ as the common angle. All but `forces` are in the dynamometer's axes. */
export interface Alignment {
  reading: Reading;
  cutting: Cutting;
  /** On the tool. */
  forces: Harmonics;
  model: Harmonics;
  phase: number;
  measured: Harmonics;
}

export interface Unknowns {
  setup: Setup;
  runs: Observation[];
  /** The ringing that is given. */
  ringing: KnownRinging;
  weighing: Weighing;
  /** The highest harmonic of each run that counts, where that is fewer than it has. The forces are then coarse, too. */
  highest?(run: Observation): number;
  /** In place of the linear law: any that is smooth in its coefficients, of which there may be any number. */
  law?(coefficients: number[], run: Observation): ForceLaw;
  /** Called before each fit. It may throw, to end the work. */
  onStep?(): void;
}

export interface Effort extends Patience {
  /** The blocks that keep their values. */
  held?(block: Block): boolean;
}

const UNBOUNDED: Range = [-Infinity, Infinity, Infinity, 1e-6];
const GEOMETRY = ["tool", "cut", "trochoid", "torque"] as const;
const keyOf = (geometry: Geometry): string => JSON.stringify(GEOMETRY.map((part) => geometry[part]));

/** These harmonics up to a lower one. */
export function upTo(all: Harmonics, highest: number): Harmonics {
  const some = noHarmonics(highest);
  for (const axis of [0, 1, 2]) some.set(axisOf(all, axis).subarray(0, some.length / 3), placeOf(some, axis));
  return some;
}

export class Problem {
  /** Each run as it is stated. */
  readonly stated: Reading[];
  private readonly readings = new WeakMap<Block, WeakMap<Reading, Reading>>();
  private readonly latest = new WeakMap<Geometry["cut"], { reading: Reading; cutting: Cutting }>();
  private last?: { guess: Guess; alignments: Alignment[]; weights: Weights };

  constructor(
    readonly unknowns: Unknowns,
    private readonly cuttings = new Map<string, Cutting>(),
  ) {
    const { setup, runs, ringing, highest } = unknowns;
    this.stated = runs.map((run) => {
      const { torque, rotating } = run.analysis ?? {};
      const forces = highest ? upTo(run.channels, Math.min(highest(run), highestOf(run.channels))) : run.channels;
      return {
        tool: setup.tool,
        cut: run.cut,
        torque: Boolean(torque),
        sensor: { mapping: run.mapping, ringing, rotating },
        measured: torque ? withTorque(forces, atRadius(torque.mean, setup.tool)) : forces,
      };
    });
  }

  /** A like problem, which shares the forces that this one has worked out. */
  with(changes: Partial<Unknowns>): Problem {
    return new Problem({ ...this.unknowns, ...changes }, this.cuttings);
  }

  read(blocks: Block[], place: number): Reading {
    return blocks.reduce((reading, block) => {
      if (!block.read) return reading;
      // Most steps move one block, and leave what the ones before it make of a run as it was.
      const known = this.readings.get(block) ?? new WeakMap<Reading, Reading>();
      const next = known.get(reading) ?? {
        ...reading,
        ...block.read(reading, block.values, this.unknowns.runs[place]),
      };
      this.readings.set(block, known.set(reading, next));
      return next;
    }, this.stated[place]);
  }

  private cuttingOf(reading: Reading): Cutting {
    const [highest, exact] = [highestOf(reading.measured), !this.unknowns.highest];
    const latest = this.latest.get(reading.cut);
    if (latest?.cutting.highest === highest && GEOMETRY.every((part) => latest.reading[part] === reading[part]))
      return latest.cutting;
    const key = `${keyOf(reading)} ${highest} ${exact}`;
    const cutting = this.cuttings.get(key) ?? new Cutting(reading, this.unknowns.setup.conventions, highest, exact);
    this.cuttings.set(key, cutting);
    this.latest.set(reading.cut, { reading, cutting });
    return cutting;
  }

  /** The forces for one unit of each of the law's coefficients. */
  unitsOf(cutting: Cutting, { factors = {} }: Observation): Harmonics[] {
    const { terms = [], conventions } = this.unknowns.setup;
    const ofTerms = terms.map((term) => {
      if (!isOfElement(term.variable.name))
        return combine([combine(cutting.units(), term.along)], [sizeOf(term, factors)]);
      const lawOfTerm = (): Harmonics[] => termLaws({ conventions, terms: [term] }).map((law) => cutting.forces(law));
      return cutting.once(term, lawOfTerm)[0];
    });
    return [...cutting.units(), ...ofTerms];
  }

  /** What one unit more of each coefficient adds to the `forces` that these give. */
  private slopesOf(cutting: Cutting, run: Observation, coefficients: number[], forces: Harmonics): Harmonics[] {
    const { law } = this.unknowns;
    if (!law) return this.unitsOf(cutting, run);
    return coefficients.map((value, j) => {
      const step = 1e-6 * Math.max(Math.abs(value), 0.01);
      return combine([cutting.forces(law(coefficients.with(j, value + step), run)), forces], [1 / step, -1 / step]);
    });
  }

  /** What the channels read of forces on the tool. A mode's blow comes on top of the whole force, and of no part. */
  private sensing(
    { tool, cut, sensor, measured }: Reading,
    run: Observation,
  ): (forces: Harmonics, whole?: boolean) => Harmonics {
    const respond = responding(sensor, run, highestOf(measured));
    return (forces, whole) => {
      const blows = whole && blowsOf(run, tool, cut, sensor.ringing, highestOf(measured));
      const applied = rearranged(forces, sensor.mapping);
      return respond(blows ? combine([applied, blows], [1, 1]) : applied);
    };
  }

  align(guess: Guess): { alignments: Alignment[]; weights: Weights } {
    const { coefficients, blocks } = guess;
    if (this.last?.guess.coefficients === coefficients && this.last.guess.blocks === blocks) return this.last;
    const terms = blocks.filter((block) => block.units);
    const alignments = this.unknowns.runs.map((run, place) => {
      const reading = this.read(blocks, place);
      const cutting = this.cuttingOf(reading);
      const own = this.unknowns.law?.(coefficients, run);
      const forces = own
        ? cutting.forces(own)
        : combine(
            [...this.unitsOf(cutting, run), ...terms.flatMap((term) => term.units?.(cutting, run) ?? [])],
            [...coefficients, ...terms.flatMap(({ values }) => values)],
          );
      const model = this.sensing(reading, run)(forces, true);
      const { rotating } = reading.sensor;
      const phase = phaseOf(reading.measured, model, rotating);
      return { reading, cutting, forces, model, phase, measured: aligned(reading.measured, phase, rotating) };
    });
    this.last = { guess, alignments, weights: this.unknowns.weighing(alignments) };
    return this.last;
  }

  cost(guess: Guess): number {
    return this.align(guess).weights.cost;
  }

  /** Each run's weighted misfit, and its derivative by the coefficients and by the values of the `free` blocks. */
  linearise(guess: Guess, free = guess.blocks): Part[] {
    const { alignments, weights } = this.align(guess);
    return alignments.map(({ reading, cutting, forces, model, phase, measured }, place) => {
      const run = this.unknowns.runs[place];
      const law = lawOf(guess.coefficients, this.unknowns.setup, run.factors);
      const units = this.slopesOf(cutting, run, guess.coefficients, forces);
      const sense = this.sensing(reading, run);
      const byValue = (block: Block, j: number): Harmonics => {
        const [, high, reach, size = 1e-4 * reach] = block.ranges?.[j] ?? UNBOUNDED;
        const step = block.values[j] + size > high ? -size : size;
        const moved = { ...block, values: block.values.with(j, block.values[j] + step) };
        const other = this.read(guess.blocks.with(guess.blocks.indexOf(block), moved), place);
        // The added terms are small, so a change of the geometry is followed in the linear law alone.
        const changed =
          this.cuttingOf(other) === cutting
            ? forces
            : combine(
                [forces, this.cuttingOf(other).forces(law), ...units],
                [1, 1, ...guess.coefficients.map((k) => -k)],
              );
        const isAsRead = other.measured === reading.measured && other.sensor.rotating === reading.sensor.rotating;
        const otherMeasured = isAsRead ? measured : aligned(other.measured, phase, other.sensor.rotating);
        const senseOther = other.sensor === reading.sensor && !other.sensor.ringing ? sense : this.sensing(other, run);
        const parts = [senseOther(changed, true), model, otherMeasured, measured];
        return combine(parts, [1 / step, -1 / step, -1 / step, 1 / step]);
      };
      const columns = [
        ...units.map((unit) => sense(unit)),
        ...free.flatMap(
          (block) =>
            block.units?.(cutting, run).map((unit) => sense(unit)) ?? block.values.map((_, j) => byValue(block, j)),
        ),
      ];
      // What a turn of the phase could mimic tells nothing about a parameter.
      const turn = byPhase(model, reading.sensor.rotating);
      if (dot(turn, turn) > 1e-16 * dot(model, model)) removeAlong(turn, columns);
      return weighed({ measured, model, columns }, weights, place);
    });
  }

  /** The coefficients that best meet the mean forces alone, with these blocks held. They need no phase. */
  byMeans(blocks: Block[]): number[] {
    const meansOf = (harmonics: Harmonics): Float64Array => withTorque(upTo(harmonics, 0), 0);
    const parts = this.unknowns.runs.map((run, place) => {
      const reading = this.read(blocks, place);
      const cutting = this.cuttingOf(reading);
      const sense = this.sensing({ ...reading, measured: noHarmonics(0) }, run);
      const terms = blocks.flatMap(({ units, values }) =>
        units ? [sense(meansOf(combine(units(cutting, run), values)))] : [],
      );
      const residual = combine([meansOf(reading.measured), ...terms], [1, ...terms.map(() => -1)]);
      return { residual, columns: this.unitsOf(cutting, run).map((unit) => sense(meansOf(unit))) };
    });
    const { gram, pull } = addEquations(parts.map(normalEquations));
    return solverOf(gram).solve(pull);
  }

  fit<Own extends Block>(start: Guess<Own>, { held, ...patience }: Effort = {}): Fit<Own> {
    this.unknowns.onStep?.();
    const isFree = start.blocks.map((block) => !held?.(block));
    const free = (blocks: Own[]): Own[] => blocks.filter((_, i) => isFree[i]);
    const first = [...start.coefficients, ...free(start.blocks).flatMap(({ values }) => values)];
    const ranges = [
      ...start.coefficients.map(() => UNBOUNDED),
      ...free(start.blocks).flatMap(({ values, ranges }) => values.map((_, j) => ranges?.[j] ?? UNBOUNDED)),
    ];
    const guesses = new WeakMap<number[], Guess<Own>>([[first, start]]);
    const guessAt = (parameters: number[]): Guess<Own> => {
      let end = start.coefficients.length;
      const own = (block: Own): Own => ({ ...block, values: parameters.slice(end, (end += block.values.length)) });
      const guess = guesses.get(parameters) ?? {
        coefficients: parameters.slice(0, start.coefficients.length),
        blocks: start.blocks.map((block, i) => (isFree[i] ? own(block) : block)),
      };
      guesses.set(parameters, guess);
      return guess;
    };
    const objective = {
      cost: (parameters: number[]) => this.cost(guessAt(parameters)),
      linearise: (parameters: number[]) => this.linearise(guessAt(parameters), free(guessAt(parameters).blocks)),
      limit: (trial: number[], from: number[]) =>
        ranges.map(([low, high, reach], j) =>
          Math.max(low, from[j] - reach, Math.min(high, from[j] + reach, trial[j])),
        ),
    };
    const { parameters, cost } = minimise(objective, first, patience);
    const { coefficients, blocks } = guessAt(parameters);
    return { coefficients, blocks, cost };
  }
}
