// The page bundles this file: it may import nothing native and nothing from node:.
export const ADDRESS_FAULT = "give the IP address or host name that the device's own network settings show";

/** The host and HTTP port of `host`, `host:port` or `http://host/`; undefined for anything else. */
export function parseAddress(text: string): { host: string; port: number } | undefined {
  const [, typed = ""] = /^(?:http:\/\/)?([\w.-]+|\[[\da-f:]+\])(?::\d+)?\/?$/i.exec(text) ?? [];
  if (!typed || /^com\d+$/i.test(typed)) return undefined;
  try {
    const { hostname, port } = new URL(text.replace(/^(http:\/\/)?/i, "http://"));
    // URL would make 192.168.1 into 192.168.0.1, and 010 into 8: another machine than the one that was meant.
    if (!typed.startsWith("[") && hostname !== typed.toLowerCase()) return undefined;
    return { host: hostname.replace(/[[\]]/g, ""), port: Number(port || 80) };
  } catch {
    return undefined;
  }
}

export const STREAM_ADDRESS_FAULT = "give the IP address or host name and the TCP port, as in 127.0.0.1:5025";

/** Whether this is meant as the address of a stream, rightly typed or not. No serial port has such a name. */
export function meansStreamAddress(text: string): boolean {
  return /^(\w+:\/\/|\[|\d+\.\d|localhost$|[\w.-]{2,}:\d+$)/i.test(text.trim());
}

/** The host and TCP port of `host:port` or `tcp://host:port`; undefined for anything else. */
export function parseStreamAddress(text: string): { host: string; port: number } | undefined {
  const bare = text.trim().replace(/^tcp:\/\//i, "");
  return /^[^/]+:0*[1-9]\d*$/.test(bare) ? parseAddress(bare) : undefined;
}
