export const predictCalls = {};
