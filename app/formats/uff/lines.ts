import { type BinaryFile, damaged } from "../binary/binary-file.js";
import { LIMITS } from "../table/limits.js";

/**
 * Lines of a file from any byte on, as Latin-1, so that a character is a byte. Several may be read side by side, and
 * may jump over the binary values between them.
 */
export class Lines {
  /** False for a last line with no line end, which may have been cut short. */
  ended = true;
  private block = "";
  private blockStart = 0;
  private readonly lineEnd = /\r\n?|\n/g;

  constructor(
    private readonly file: BinaryFile,
    /** Of the next line. It may be moved forwards. */
    public position: number,
    private readonly onBlock: (position: number) => void = () => {},
  ) {}

  next(): string | undefined {
    const { file, position, lineEnd } = this;
    if (position >= file.size) return undefined;
    for (;;) {
      const from = position - this.blockStart;
      lineEnd.lastIndex = from;
      const found = lineEnd.exec(this.block);
      const isLastBlock = this.blockStart + this.block.length === file.size;
      // A CR at the block's end may be half of a line end.
      if (isLastBlock || (found && lineEnd.lastIndex < this.block.length)) {
        this.ended = found !== null;
        this.position = found ? this.blockStart + lineEnd.lastIndex : file.size;
        return this.block.slice(from, found?.index);
      }
      if (from === 0 && this.block !== "") throw damaged(`a line is longer than ${LIMITS.lineBytes} bytes`);
      this.onBlock(position);
      this.block = file.read(position, Math.min(LIMITS.lineBytes, file.size - position)).toString("latin1");
      this.blockStart = position;
    }
  }
}
