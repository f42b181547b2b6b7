import { once } from "node:events";
import { createServer } from "node:net";
import { listenOnLoopback } from "@/lib/core/listen";

/** Free just now: another program may still take it first. A server that can listen on port 0 should. */
export async function freePort(): Promise<number> {
  const probe = createServer();
  const port = await listenOnLoopback(probe);
  await once(probe.close(), "close");
  return port;
}
