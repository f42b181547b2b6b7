import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";
import { revealUrl } from "@/lib/config/address";
import { listenOnLoopback } from "@/lib/core/listen";

/** Stands between Signalbox and a server, to make something go wrong at one very statement. */
export async function wiretap(address) {
  const sockets = new Set();
  let [trap, isDown] = [undefined, false];

  const server = createServer((client) => {
    if (isDown) return client.destroy();
    const upstream = connect(address.port, address.host);
    let springing: (() => void) | undefined;
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket.setNoDelay());
      socket.on("error", () => {}).on("close", () => sockets.delete(socket) && other.destroy());
    }
    const spring = async ({ strike, resolve }, goOn) => {
      if ((await strike()) === "cut") client.destroy();
      else goOn();
      resolve();
    };
    client.on("data", (bytes) => {
      const caught = trap && bytes.includes(trap.text) ? trap : undefined;
      if (caught) trap = undefined;
      if (caught?.when === "before") return spring(caught, () => upstream.write(bytes));
      if (caught) springing = (answer) => spring(caught, () => client.write(answer));
      upstream.write(bytes);
    });
    upstream.on("data", (bytes) => {
      (springing ?? ((answer) => client.write(answer)))(bytes);
      springing = undefined;
    });
  });
  const port = await listenOnLoopback(server);

  const dropAll = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    server.close();
    dropAll();
  });
  return {
    url: revealUrl({ ...address, port }),
    /**
     * Calls `strike` before the server gets the statement with this text, or after it has answered and before the
     * client knows. If `strike` gives "cut", the connection ends there.
     */
    at: (when, text, strike) =>
      new Promise((resolve) => {
        trap = { when, text, strike, resolve };
      }),
    setDown(value) {
      isDown = value;
      if (isDown) dropAll();
    },
  };
}
