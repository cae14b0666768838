// JSON that also carries typed arrays (as base64) and NaN and the infinities, which plain JSON turns into null.
const ARRAYS = { Float32Array, Float64Array, Int32Array, Uint8Array };

function toBase64(bytes: Uint8Array): string {
  if (typeof Buffer === "function") return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

function fromBase64(base64: string): ArrayBuffer {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes.buffer;
}

export function toWire(message: unknown): string {
  return JSON.stringify(message, (_, value: unknown) => {
    if (typeof value === "number") return Number.isFinite(value) ? value : { $number: String(value) };
    if (!ArrayBuffer.isView(value)) return value;
    return {
      $array: value.constructor.name,
      base64: toBase64(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)),
    };
  });
}

export function fromWire(text: string): unknown {
  return JSON.parse(text, (_, value: { $number?: string; $array?: keyof typeof ARRAYS; base64: string } | null) => {
    if (value?.$number !== undefined) return Number(value.$number);
    if (value?.$array !== undefined && Object.hasOwn(ARRAYS, value.$array)) {
      return new ARRAYS[value.$array](fromBase64(value.base64));
    }
    return value;
  });
}
