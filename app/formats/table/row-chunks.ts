const ROWS_PER_CHUNK = 8192;

/** Turns rows, which may all be one reused array, into chunks of columns. Stopping early leaves `rows` open. */
export function* rowChunks(rows: Iterator<ArrayLike<number>>, width: number): Generator<Float64Array[]> {
  const columns = Array.from({ length: width }, () => new Float64Array(ROWS_PER_CHUNK));
  let filled = 0;
  for (let row = rows.next(); !row.done; row = rows.next()) {
    for (let i = 0; i < width; i++) columns[i][filled] = row.value[i];
    if (++filled < ROWS_PER_CHUNK) continue;
    yield columns;
    filled = 0;
  }
  if (filled > 0) yield columns.map((column) => column.subarray(0, filled));
}
