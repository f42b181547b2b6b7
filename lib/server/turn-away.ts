import type { IncomingMessage, ServerResponse } from "node:http";
import { formatProblem, type Problem } from "@/lib/core/errors";

/** A client that is cut off while it still sends may never read the answer, so it is given this long. */
const LINGER_MS = 5000;

/** Why a request is over a limit. */
export interface Excess {
  readonly status: number;
  readonly problem: Problem;
  readonly headers?: Readonly<Record<string, number>>;
}

/** Answers at once: as the API does under /api, and elsewhere in text, which a page shows as an action's error. */
export function turnAway(request: IncomingMessage, response: ServerResponse, excess: Excess): void {
  const { status, problem, headers } = excess;
  const isApi = request.url?.startsWith("/api/");
  response.writeHead(status, { ...headers, "content-type": isApi ? "application/json" : "text/plain" });
  response.end(isApi ? JSON.stringify({ problem }) : `${formatProblem(problem)}\n`);

  const cutOff = setTimeout(() => request.destroy(), LINGER_MS).unref();
  request.once("end", () => clearTimeout(cutOff)).resume();
}
