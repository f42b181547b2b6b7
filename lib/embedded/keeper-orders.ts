import type { Command } from "./command";

/** What a keeper is told to do, as its one argument. */
export interface KeeperOrders {
  readonly folder: string;
  readonly command: Command;
  readonly stopSignal: NodeJS.Signals;
  /** Delete the folder once the server has stopped. */
  readonly temporary: boolean;
  /** Sent to each holder, who can then tell this keeper from a stranger on a reused port. */
  readonly greeting: string;
}

/** What a keeper prints once it listens. */
export interface KeeperReport {
  readonly keeperPid: number;
  readonly keeperPort: number;
  readonly serverPid: number;
}

export const SERVER_LOG = "server.log";
