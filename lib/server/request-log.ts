import type { IncomingMessage, ServerResponse } from "node:http";
import { type LogLevel, log } from "@/lib/core/log";
import { CLIENT_HEADER } from "@/lib/core/network";

/** As long as the secret of a link, which a mistyped address may hold anywhere. */
const LIKE_A_SECRET = /[\w-]{43,}/g;
const LONGEST_PATH = 300;

export function pathOf({ url = "" }: IncomingMessage): string {
  return url.replace(/\?.*/s, "");
}

/** With no query and no header: those hold codes, cookies and tokens. */
export function logWhenAnswered(request: IncomingMessage, response: ServerResponse): void {
  const start = performance.now();
  const { method } = request;
  const path = pathOf(request).replace(LIKE_A_SECRET, "***").slice(0, LONGEST_PATH);
  const client = String(request.headers[CLIENT_HEADER]);
  response.once("finish", () => {
    const status = response.statusCode;
    const ms = Math.round(performance.now() - start);
    log[levelOf(method, status)]("request", { method, path, status, ms, client });
  });
}

function levelOf(method: string | undefined, status: number): LogLevel {
  if (status >= 500) return "error";
  // Every open page polls, which would drown all else.
  return status < 400 && (method === "GET" || method === "HEAD") ? "debug" : "info";
}
