import type { IncomingMessage } from "node:http";
import { usageError } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { log } from "@/lib/core/log";
import { CLIENT_HEADER } from "@/lib/core/network";
import type { Excess } from "./turn-away";

const MINUTE_MS = 60_000;

/** A page that follows a run asks 120 times a minute. */
const DEFAULT_PER_MINUTE = 6000;

/** A whole team may share one address. It has a limit all the same, since nobody has checked the credential yet. */
const CALLERS_PER_ADDRESS = 10;

/** Of one session or token. */
export function requestsPerMinute(): number {
  const asked = process.env.SIGNALBOX_REQUESTS_PER_MINUTE;
  if (!asked) return DEFAULT_PER_MINUTE;
  if (/^[1-9]\d*$/.test(asked)) return Number(asked);
  throw usageError(
    "config_invalid",
    "SIGNALBOX_REQUESTS_PER_MINUTE is not usable.",
    "Write a whole number above 0.",
  );
}

/** Counts a minute at a time, in this process's memory, so that a refusal costs no query. */
export function rateLimiter(): (request: IncomingMessage) => Excess | undefined {
  const perCaller = requestsPerMinute();
  const counts = new Map<string, number>();
  let minuteEnds = 0;

  return (request) => {
    if (performance.now() >= minuteEnds) {
      counts.clear();
      minuteEnds = performance.now() + MINUTE_MS;
    }
    const client = String(request.headers[CLIENT_HEADER]);
    const limits = limitsOn(request, client, perCaller);
    // A refused request is not counted, so one runaway script does not use up what its address shares.
    const reached = limits.find(({ key, most }) => (counts.get(key) ?? 0) >= most);
    if (reached) return tooMany(reached, minuteEnds - performance.now());

    for (const { key, most, whose } of limits) {
      counts.set(key, (counts.get(key) ?? 0) + 1);
      if (counts.get(key) === most) log.warn("request.limited", { client, limit: whose, perMinute: most });
    }
    return undefined;
  };
}

interface Limit {
  readonly key: string;
  readonly most: number;
  readonly whose: string;
}

function limitsOn({ url = "", headers }: IncomingMessage, client: string, perCaller: number): Limit[] {
  const address = { key: client, most: perCaller * CALLERS_PER_ADDRESS, whose: "address" };
  // A load balancer's probe and a page's scripts belong to nobody.
  if (url === "/api/health" || url.startsWith("/_next/static/")) return [address];
  const session = headers.cookie?.match(/\.session_token=[^;]+/g)?.join();
  const credential = url.startsWith("/api/v1/") ? headers.authorization : session;
  const whose = credential ? "session or token" : "address that is not signed in";
  return [{ key: sha256(credential ?? client), most: perCaller, whose }, address];
}

function tooMany({ most, whose }: Limit, waitMs: number): Excess {
  const seconds = Math.ceil(waitMs / 1000);
  return {
    status: 429,
    headers: { "retry-after": seconds },
    problem: {
      code: "too_many_requests",
      kind: "refused",
      message: `One ${whose} may send at most ${most} requests a minute. This one was not carried out.`,
      nextStep: `Try again in ${seconds} s.`,
    },
  };
}
