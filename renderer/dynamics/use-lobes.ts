import { useEffect, useState } from "preact/hooks";
import type { Lobes, LobesRequest } from "../../app/contract/dynamics.js";
import { callEngine } from "../engine/api.js";
import { type Answer, useAnswer } from "../engine/use-call.js";

export type WantedLobes = Omit<LobesRequest, "solved" | "withCuts">;

export interface RefinedLobes extends Answer<Lobes> {
  cancel(): void;
  /** Present once the user has stopped the work. */
  resume?(): void;
  /** Asks for the very chart that is drawn, however far it was refined. Absent while that chart is out of date. */
  drawn?: LobesRequest;
  /** `value` is still the chart of an earlier cut or spindle. */
  stale: boolean;
}

interface Reached {
  lobes: Lobes;
  /** What the limits depend on, and how many of the stages they have been through. */
  boundary: string;
  stages: number;
  spindle: string;
}

/**
 * Zero order at once, then the exact boundary, and last its band. Stopping keeps what is drawn. The limits are solved
 * again when `forces` changes, but not for other `cuts` or for another spindle.
 */
export function useLobes(wanted: WantedLobes | null, forces: unknown, cuts: unknown): RefinedLobes {
  const boundary = JSON.stringify([wanted && { ...wanted, spindle: undefined }, forces]);
  const spindle = JSON.stringify(wanted?.spindle ?? {});
  const key = JSON.stringify([boundary, spindle, cuts]);
  const [stoppedAt, setStoppedAt] = useState<string>();
  const [reached, setReached] = useState<Reached>();
  const current = reached?.boundary === boundary ? reached : undefined;
  const stopped = stoppedAt === key;
  useEffect(() => setStoppedAt(undefined), [key]);
  const again = (request: WantedLobes, { method, limits }: Lobes): LobesRequest => ({
    ...{ ...request, method, solved: limits },
    ...{ band: false, withCuts: true },
  });
  const answer = useAnswer(
    wanted && !stopped
      ? async (control) => {
          const stages: ((last: Lobes) => LobesRequest)[] = [
            (last) => ({
              ...again(wanted, last),
              ...(wanted.method === "exact" && { method: "exact", solved: undefined }),
            }),
            ...(wanted.band ? [(last: Lobes) => ({ ...again(wanted, last), band: true })] : []),
          ];
          const sketch = { ...wanted, method: "zero-order", band: false, withCuts: false } as const;
          let request: LobesRequest | undefined = current ? again(wanted, current.lobes) : sketch;
          for (let done = current?.stages ?? 0; request; done++) {
            const lobes: Lobes = await callEngine("lobes.chart", request, control);
            control.signal?.throwIfAborted();
            setReached({ lobes, boundary, stages: done, spindle });
            request = stages.at(done)?.(lobes);
          }
        }
      : null,
    [key],
  );
  return {
    ...answer,
    // The last chart stays only while the next is on its way.
    value: wanted && !answer.error ? (stopped ? current : reached)?.lobes : undefined,
    drawn: wanted && current ? again(wanted, current.lobes) : undefined,
    stale: current?.spindle !== spindle,
    cancel: () => setStoppedAt(key),
    resume: stopped ? () => setStoppedAt(undefined) : undefined,
  };
}
