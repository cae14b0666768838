import type { Driver } from "../driver.js";
import { LINE_ENDS, type TextSettings } from "../settings.js";
import { TextLineDecoder } from "./decoder.js";

export const textDriver: Driver<TextSettings> = {
  commands({ startCommand, stopCommand, commandEnd, startDelay }) {
    const [start, stop] = [startCommand, stopCommand].map((command) =>
      command ? Buffer.from(command + LINE_ENDS[commandEnd]) : undefined,
    );
    return { start, stop, startDelay };
  },
  createDecoder: (settings) => new TextLineDecoder(settings),
};
