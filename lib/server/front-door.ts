import { randomBytes } from "node:crypto";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { isIP } from "node:net";
import { paths } from "@/lib/core/links";
import { CLIENT_HEADER, isLoopback } from "@/lib/core/network";
import { withinBodyLimit } from "./body-limit";
import { rateLimiter } from "./rate-limit";
import { logWhenAnswered, pathOf } from "./request-log";
import { turnAway } from "./turn-away";

const OPEN_PATHS = /^\/(?:sign-in(?:\/[\w-]+)?|api\/.*|_next\/static\/.*|icon\.svg)$/;

/**
 * What every request passes before Next.js sees it. Each page, route and action still checks who is asking;
 * this turns away what no check on the person could catch.
 */
export function frontDoor(publicUrl: URL, next: RequestListener): RequestListener {
  const limitRate = rateLimiter();
  return (request, response) => {
    const path = pathOf(request);
    noteSender(request, publicUrl);
    const excess = limitRate(request);
    if (excess) return turnAway(request, response, excess);
    logWhenAnswered(request, response);
    if (!isOwnHost(request, publicUrl, path)) {
      return refuse(
        response,
        `Signalbox answers only to ${publicUrl.host}. Another name goes in SIGNALBOX_URL.`,
      );
    }
    if (isForged(request, publicUrl, path)) return refuse(response, "This request came from another site.");

    setSecurityHeaders(request, response, publicUrl);
    // A page streams, so its own redirect would come only after a 200.
    const isStranger = !request.headers.cookie?.includes(".session_token=");
    if (isStranger && request.method === "GET" && !OPEN_PATHS.test(path)) {
      return void response.writeHead(302, { location: paths.signIn(request.url) }).end();
    }
    return withinBodyLimit(request, response, () => next(request, response));
  };
}

/** A page elsewhere could point its own name at this machine, and would then be of the same origin. */
function isOwnHost({ headers: { host = "" } }: IncomingMessage, publicUrl: URL, path: string): boolean {
  const name = host.toLowerCase().replace(/:\d+$/, "");
  const isProbe = path === "/api/health" && isIP(name.replace(/^\[|\]$/g, "")) !== 0;
  return name === publicUrl.hostname || isLoopback(name) || isProbe;
}

/** The API takes no cookie, so no other site can borrow one for it. */
function isForged(
  { method, headers: { origin, host } }: IncomingMessage,
  publicUrl: URL,
  path: string,
): boolean {
  if (method === "GET" || method === "HEAD" || path.startsWith("/api/v1/")) return false;
  const isDirect = origin === `http://${host}` && isLoopback(host?.replace(/:\d+$/, "") ?? "");
  return origin !== publicUrl.origin && !isDirect;
}

function setSecurityHeaders(request: IncomingMessage, response: ServerResponse, publicUrl: URL): void {
  const policy = [
    "default-src 'self'",
    `script-src 'nonce-${randomBytes(16).toString("base64")}' 'strict-dynamic'`,
    // React and the highlighter write style attributes.
    "style-src 'self' 'unsafe-inline'",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
  // Next.js takes the nonce for its own scripts from the request.
  request.headers["content-security-policy"] = policy;
  response.setHeader("content-security-policy", policy);
  // An invitation's secret is in its address.
  response.setHeader("referrer-policy", "same-origin");
  if (publicUrl.protocol === "https:") response.setHeader("strict-transport-security", "max-age=31536000");
}

/** Overwrites the headers that say who sent a request, since a client can write any of them. */
function noteSender({ headers, socket }: IncomingMessage, publicUrl: URL): void {
  // Signalbox speaks no TLS, so with an https URL a proxy stands in front, and the last entry is the proxy's own word.
  const forwarded = publicUrl.protocol === "https:" ? headers["x-forwarded-for"]?.toString() : undefined;
  headers[CLIENT_HEADER] = forwarded?.split(",").at(-1)?.trim() || socket.remoteAddress;
  // Next.js holds an action's origin against this, and a proxy may have replaced the host.
  headers["x-forwarded-host"] = headers.origin === publicUrl.origin ? publicUrl.host : headers.host;
}

function refuse(response: ServerResponse, message: string): void {
  response.writeHead(403, { "content-type": "text/plain" }).end(`${message}\n`);
}
