import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/**
 * The request's URL, once it is known to come from our own page. A foreign Host is a site that has pointed its name at
 * this machine; a foreign Origin is another site's script.
 */
export function ownUrl({ headers, socket, url = "/" }: IncomingMessage): URL {
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? "")) throw new HttpError(403, "Foreign Host. Use the address millforce printed.");
  const origin = `http://${headers.host}`;
  if ((headers.origin ?? origin) !== origin)
    throw new HttpError(403, "Foreign Origin. Only millforce's page may call.");
  if (!url.startsWith("/")) throw new HttpError(400, "The request must name a path.");
  return new URL(origin + url);
}

/** Sockets and download links cannot set a header, so the token may also stand in the query. */
export function requireToken(request: IncomingMessage, url: URL, token: string): void {
  const given = Buffer.from(
    request.headers.authorization?.replace(/^Bearer /, "") ?? url.searchParams.get("token") ?? "",
  );
  const wanted = Buffer.from(token);
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
    throw new HttpError(
      401,
      "The access token is missing or out of date. Open the full address that millforce printed.",
    );
  }
}

/** Refuses by the stated length, before reading. Node never delivers more than was stated. */
export function requireLength({ headers }: IncomingMessage, limit: number): void {
  if (headers["transfer-encoding"]) throw new HttpError(411, "The request must state its length.");
  if (Number(headers["content-length"] ?? 0) > limit) {
    throw new HttpError(413, `The message is too large: the limit is ${limit / 2 ** 20} MiB.`);
  }
}

export const SECURITY_HEADERS = {
  "Content-Security-Policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};
