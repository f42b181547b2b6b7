import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Address } from "@/lib/config/address";
import { failure } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import type { Secret } from "@/lib/core/secret";
import { lastLines } from "./command";
import { freePort } from "./free-port";
import { type Hold, takeHold } from "./hold";
import { type KeeperOrders, type KeeperReport, SERVER_LOG } from "./keeper-orders";
import type { Recipe } from "./recipe";

const START_TIMEOUT_MS = 60_000;
const POLL_MS = 25;
const PORTS_TO_TRY = 3;
const PORT_TAKEN = /Address (?:already )?in use/;

export interface EmbeddedServer {
  readonly address: Address;
  release(): Promise<void>;
}

export interface ServerHome {
  readonly folder: string;
  readonly password: Secret;
  readonly temporary: boolean;
}

export interface Launched {
  readonly hold: Hold;
  readonly running: KeeperReport & { readonly port: number; readonly greeting: string };
}

interface NotStarted {
  readonly program: string;
  readonly log: string;
}

export function newPassword(): string {
  return randomBytes(24).toString("hex");
}

/** Starts a server under a new keeper, and waits until it accepts connections. */
export async function launch(recipe: Recipe, home: ServerHome): Promise<Launched> {
  await recipe.initialise(home.folder, home.password);
  // A database server must be told its port, and another program may take that while the server starts.
  for (let tried = 1; ; tried++) {
    const outcome = await launchOn(await freePort(), recipe, home);
    if ("hold" in outcome) return outcome;
    if (tried === PORTS_TO_TRY || !PORT_TAKEN.test(outcome.log)) {
      throw failure("embedded_server_failed", `${outcome.program} did not start: ${lastLines(outcome.log)}`);
    }
  }
}

async function launchOn(port: number, recipe: Recipe, home: ServerHome): Promise<Launched | NotStarted> {
  const { folder, password, temporary } = home;
  const greeting = randomBytes(8).toString("hex");
  const command = recipe.serve(folder, port);
  const report = await startKeeper({ folder, command, stopSignal: recipe.stopSignal, temporary, greeting });
  const hold = await takeHold(report.keeperPort, greeting);

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (hold?.isAlive() && Date.now() < deadline) {
    if (await answers(recipe, recipe.address(port, password))) {
      return { hold, running: { ...report, port, greeting } };
    }
    await sleep(POLL_MS);
  }
  const log = await readFile(join(folder, SERVER_LOG), "utf8").catch(() => "");
  await hold?.release();
  return { program: command.file, log };
}

export async function answers(recipe: Recipe, address: Address): Promise<boolean> {
  const connection = await recipe.driver.connect(address).catch(() => undefined);
  await connection?.close();
  return connection !== undefined;
}

async function startKeeper(orders: KeeperOrders): Promise<KeeperReport> {
  const program = installedPath("dist", "keeper.js");
  // Detached, so that Ctrl-C in one process does not stop a server that others are using.
  const keeper = spawn(process.execPath, [program, JSON.stringify(orders)], {
    cwd: "/",
    detached: true,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [report] = await Promise.race([once(keeper.stdout, "data"), once(keeper.stdout, "end")]);
  keeper.stdout.destroy();
  keeper.unref();
  if (!report) throw failure("embedded_server_failed", `${program} did not start.`, "Run npm run build.");
  return JSON.parse(String(report));
}
