import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

/** Free just now: another program may still take it first. A server that can listen on port 0 should. */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}
