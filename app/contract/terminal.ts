// What passes between the command that `npm start` runs and the Electron process that it starts.

/** What the Electron process prints once its window is up. */
export const WINDOW_IS_OPEN = "millforce is open";

/** The signals that the command hands on, as messages. Windows has no way to send a signal that can be caught. */
export const HANDED_ON = ["SIGINT", "SIGBREAK", "SIGTERM"] as const;
