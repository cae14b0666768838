export const studyCalls = {};
