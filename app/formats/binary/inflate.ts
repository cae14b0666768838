import { type BinaryFile, damaged } from "./binary-file.js";
import { onDemand } from "../../../native-bridge/threads/on-demand.js";

const fflate = onDemand<typeof import("fflate")>("fflate");

/** Deflate expands at most about a thousandfold, so a piece unpacks to 16 MB at worst. */
const PIECE = 16 * 1024;

export function* piecesOf(file: BinaryFile, start: number, length: number): Generator<Uint8Array> {
  for (let done = 0; done < length; done += PIECE) yield file.read(start + done, Math.min(PIECE, length - done));
}

/** Unpacks a raw deflate stream piece by piece. Deflate has no checksum: the caller checks its container's. */
export function* inflate(file: BinaryFile, start: number, length: number): Generator<Uint8Array> {
  const unpacked: Uint8Array[] = [];
  const inflater = new (fflate().Inflate)((bytes) => unpacked.push(bytes));
  let left = length;
  let idle = 0;
  for (const piece of piecesOf(file, start, length)) {
    left -= piece.length;
    try {
      inflater.push(piece, left === 0);
    } catch {
      throw damaged("its compressed data cannot be unpacked");
    }
    // fflate keeps all input that follows the stream's end, and copies it on every push.
    idle = unpacked.some((bytes) => bytes.length > 0) ? 0 : idle + 1;
    if (idle > 16) throw damaged("its compressed data ends too early");
    yield* unpacked.splice(0);
  }
}
