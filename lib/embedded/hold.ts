import { connect } from "node:net";

const GREETING_TIMEOUT_MS = 5_000;

/** A connection to a keeper, which keeps its server running. */
export interface Hold {
  isAlive(): boolean;
  /** If this was the last hold, resolves once the server has stopped. */
  release(): Promise<void>;
}

/** Undefined if that keeper is no longer there. */
export async function takeHold(port: number, greeting: string): Promise<Hold | undefined> {
  const socket = connect(port, "127.0.0.1").on("error", () => {});
  const closed = new Promise<void>((resolve) => socket.once("close", () => resolve()));
  const greeted = new Promise<string>((resolve) => socket.once("data", (data) => resolve(String(data))));
  socket.setTimeout(GREETING_TIMEOUT_MS, () => socket.destroy());

  if ((await Promise.race([greeted, closed])) !== greeting) {
    socket.destroy();
    return undefined;
  }
  socket.setTimeout(0).unref();
  return {
    isAlive: () => !socket.destroyed,
    release() {
      socket.ref().end();
      return closed;
    },
  };
}
