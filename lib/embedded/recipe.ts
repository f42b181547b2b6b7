import type { Address } from "@/lib/config/address";
import type { Driver } from "@/lib/connections/session";
import type { Secret } from "@/lib/core/secret";
import type { Command } from "./command";

/** How to make and run one kind of server in a folder of its own. */
export interface Recipe {
  readonly driver: Driver;
  readonly stopSignal: NodeJS.Signals;
  /** Makes the data folder, unless it is there already. */
  initialise(folder: string, password: Secret): Promise<void>;
  serve(folder: string, port: number): Command;
  address(port: number, password: Secret): Address;
}
