import type { z } from "zod";

/** One API call: the schema that the engine checks its input against, and the type of its answer. */
export interface Call<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  input: Schema;
  /** Never set: it only carries the type. */
  output?: Output;
}

/** `call<Answer>()(inputSchema)`; two steps, so that the schema's type is inferred while the answer's is stated. */
export function call<Output = undefined>(): <Schema extends z.ZodType>(input: Schema) => Call<Schema, Output> {
  return (input) => ({ input });
}

export type OutputOf<C> = C extends Call<z.ZodType, infer Output> ? Output : never;

export interface Progress {
  /** 0 to 1. */
  fraction: number;
  label?: string;
  /** What there is to show so far, where the call says that it gives any. */
  preview?: unknown;
}

/** A file that the engine has made for the user to save. */
export interface Download {
  url: string;
  name: string;
}
