import { resolve } from "node:path";

/**
 * The project that a start names: `--project P`, or the file that was double-clicked. Chromium may put switches of
 * its own between a flag and its value, so the value is the next word that is not a switch.
 */
export function projectFromArguments(words: readonly string[], workingFolder: string): string | undefined {
  const isSwitch = (word: string): boolean => word.startsWith("--");
  const flag = words.indexOf("--project");
  const named =
    words.find((word) => word.startsWith("--project="))?.slice("--project=".length) ??
    words.find((word) => !isSwitch(word) && /\.millforce$/i.test(word)) ??
    (flag < 0 ? undefined : words.slice(flag + 1).find((word) => !isSwitch(word)));
  return named ? resolve(workingFolder, named) : undefined;
}
