import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { listenOnLoopback } from "@/lib/core/listen";

/** A port that refuses connections. It is the client's end of one, so no server can take it during the test. */
export async function deadPort() {
  const host = "127.0.0.1";
  const server = createServer();
  const client = connect({ host, port: await listenOnLoopback(server), localAddress: host });
  await once(client, "connect");
  onTestFinished(() => {
    client.destroy();
    server.close();
  });
  return client.localPort;
}
