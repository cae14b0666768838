export const liveCalls = {};
export type LiveEvents = Record<never, never>;
