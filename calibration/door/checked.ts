// The library's door. The schemas are those of a study file, but a script's objects may carry more than a file may.
import { z } from "zod";
import { InputError } from "../input-error.js";
import type { Fault } from "../model/conditions.js";
import { fieldName, parseInput } from "../parse-input.js";
import { joined, say } from "../phrase.js";

/** For an object's schema: the keys that must not go missing unnoticed, each with other names that people give it. */
export const slips = z.registry<Record<string, string>>();

const plain = (key: string): string => key.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Another name for `key`, or `key` with one letter added, lost or changed, or two swapped. */
function isSlip(given: string, key: string, otherNames: string): boolean {
  const [a, b] = [plain(given), plain(key)];
  if (a === b || otherNames.toLowerCase().split(" ").includes(a)) return true;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const [restA, restB] = [a.slice(same + 1), b.slice(same + 1)];
  const swapped = a[same] === b[same + 1] && a[same + 1] === b[same] && restA.slice(1) === restB.slice(1);
  // A short word is one letter away from too many others.
  return b.length > 4 && same > 0 && (restA === restB || restA === b.slice(same) || a.slice(same) === restB || swapped);
}

interface Walk {
  what: string;
  path: PropertyKey[];
  /** Whether keys that the schema lacks stay, as they do in what the function is given. */
  keepsUnknown: boolean;
  /** Whether a null or a typed array had to be replaced. */
  changed: boolean;
}

/** Gives a value as a file would hold it: without null for what is optional, and with plain arrays. Throws for a slip. */
type Tidy = (value: unknown, walk: Walk) => unknown;

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;

function within(key: PropertyKey, tidy: Tidy | undefined, value: unknown, walk: Walk): unknown {
  if (!tidy || typeof value !== "object") return value;
  walk.path.push(key);
  const tidied = tidy(value, walk);
  walk.path.pop();
  return tidied;
}

function listTidier(itemAt: (index: number) => Tidy | undefined): Tidy {
  return (value, walk) => {
    if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return value;
    walk.changed ||= !Array.isArray(value);
    const items = [...(value as unknown[])].map((item, i) => within(i, itemAt(i), item, walk));
    return Array.isArray(value) && items.every((item, i) => item === value[i]) ? value : items;
  };
}

function objectTidier(schema: z.ZodObject): Tidy {
  const fields = new Map(Object.entries(schema.shape).map(([key, field]) => [key, tidierOf(field)]));
  const watched = Object.entries(slips.get(schema) ?? {});
  return (value, walk) => {
    if (!isObject(value) || Array.isArray(value)) return value;
    const isGiven = (key: string): boolean => value[key] !== undefined && value[key] !== null;
    for (const stray of Object.keys(value).filter((key) => !fields.has(key) && isGiven(key))) {
      const meant = watched.find(([key, names]) => !key.split(" or ").some(isGiven) && isSlip(stray, key, names));
      if (!meant) continue;
      throw new InputError(
        `${walk.what} is not valid. ${fieldName([...walk.path, stray])}: unknown key; write ${meant[0]}`,
      );
    }
    const known: Record<string, unknown> = {};
    fields.forEach((tidy, key) => {
      if (value[key] !== undefined) known[key] = within(key, tidy, value[key], walk);
    });
    if (!walk.keepsUnknown) return known;
    // A law or a material may be an instance of a class, so it is copied only if it must be.
    if (Object.keys(known).every((key) => known[key] === value[key])) return value;
    return Object.setPrototypeOf({ ...value, ...known }, Object.getPrototypeOf(value));
  };
}

/** Reads the schema once, which keeps each call cheap. */
function tidierOf(schema: z.core.$ZodType): Tidy {
  if (schema instanceof z.ZodObject) return objectTidier(schema);
  if (schema instanceof z.ZodNullable) return tidierOf(schema.unwrap());
  if (schema instanceof z.ZodOptional) {
    const tidy = tidierOf(schema.unwrap());
    if (schema.unwrap() instanceof z.ZodNullable) return tidy;
    return (value, walk) => {
      walk.changed ||= value === null;
      return value === null ? undefined : tidy(value, walk);
    };
  }
  if (schema instanceof z.ZodArray) {
    const tidy = tidierOf(schema.element);
    return listTidier(() => tidy);
  }
  if (schema instanceof z.ZodTuple) {
    const items = schema.def.items.map(tidierOf);
    return listTidier((i) => items[i]);
  }
  if (!(schema instanceof z.ZodDiscriminatedUnion)) return (value) => value;
  const key = schema.def.discriminator;
  const options = (schema.options as z.ZodObject[]).map((option) => ({
    tag: option.shape[key],
    tidy: tidierOf(option),
  }));
  return (value, walk) =>
    options.find(({ tag }) => isObject(value) && tag.safeParse(value[key]).success)?.tidy(value, walk) ?? value;
}

/**
 * `calculate` under its own name and type, throwing an InputError that names the field for input it cannot use.
 * `parameters` are its parameters in order. `faults` compares them, once each is valid by itself.
 */
export function checked<Calculate extends (...input: never[]) => unknown, Shape extends z.ZodRawShape>(
  calculate: Calculate,
  parameters: Shape,
  faults: (input: z.output<z.ZodObject<Shape>>) => Fault[] = () => [],
): Calculate {
  const names = Object.keys(parameters);
  const what = `The input of ${calculate.name}`;
  const schema = z.object(parameters);
  const tidy = tidierOf(schema);
  const door = (...given: unknown[]): unknown => {
    // Array's map adds an index and the array, which are no options.
    const isMapped = typeof given[1] === "number" && Array.isArray(given[2]) && given[2][given[1]] === given[0];
    const input = Object.fromEntries(names.map((name, i) => [name, isMapped && i > 0 ? undefined : given[i]]));
    const walk = { what, path: [], keepsUnknown: false, changed: false };
    parseInput(schema, tidy(input, walk), what);
    const passed = walk.changed ? tidy(input, { ...walk, keepsUnknown: true }) : input;
    const found = faults(passed as z.output<typeof schema>).map(([field, message]) => say`${field}: ${message}`);
    if (found.length > 0) throw new InputError(say`${what} is not valid. ${joined(found.slice(0, 8), "; ")}`);
    return calculate(...(Object.values(passed as object) as never[]));
  };
  return Object.defineProperties(door, {
    name: { value: calculate.name },
    length: { value: calculate.length },
  }) as never;
}
