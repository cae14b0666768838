import { say } from "../../phrase.js";
import { warning } from "../../warnings.js";
import { type Explanation, recut, suspects } from "./declaration.js";
import { FEED_TOLERANCE } from "./feed.js";

export const swapped: Explanation = {
  title: "two swapped runs",
  whose: "user",
  slow: true,
  decides: "Compare the files' times with the order in which the feeds were cut.",
  trials: ({ runs }) =>
    suspects(runs).flatMap((one, i, some) =>
      some
        .slice(i + 1)
        .filter((other) => Math.abs(Math.log(one.cut.feed / other.cut.feed)) > FEED_TOLERANCE)
        .map((other) => {
          const pair = [one, other].sort((a, b) => a.index - b.index);
          const cuts = pair.map(({ index }, j) => ({ run: index, feed: pair[1 - j].cut.feed }));
          return {
            values: [],
            among: (runs.length * (runs.length - 1)) / 2,
            about: String(cuts.map(({ run }) => run)),
            read: recut(pair, (_, now, { index, cut }) => ({
              feed: (now.feed * cuts[Number(index === cuts[1].run)].feed) / cut.feed,
            })),
            warn: ({ evidence }) => [
              warning(
                "swapped",
                say`${pair[0].name} and ${pair[1].name} look swapped: each has the forces of the other's feed. ${evidence}`,
                {
                  runs: cuts.map(({ run }) => run),
                  proposal: { cuts },
                },
              ),
            ],
          };
        }),
    ),
};
