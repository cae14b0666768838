// A device in a process of its own: `node flood.js FILE TIMES` prints the path of a pseudo-terminal and, at a line on
// standard input, sends FILE so many times, as fast as the port takes it. Killing it pulls the cable. (A
// pseudo-terminal made by the test itself would be inherited by the recorder, and so never hang up.)
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { WriteStream } from "node:tty";
import { openPseudoTerminal } from "#built/native-bridge/serial/pseudo-terminal.js";

const [file, times] = process.argv.slice(2);
const bytes = readFileSync(file);
const terminal = await openPseudoTerminal();
// Its writes block, so waiting for the reader takes no processor time from it.
const port = new WriteStream(terminal.descriptor);
console.log(terminal.path);
await once(process.stdin, "data");
for (let i = 0; i < Number(times); i++) await new Promise((resolve) => port.write(bytes, resolve));
