import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import lockfile from "proper-lockfile";
import { Secret } from "@/lib/core/secret";
import { accountFor, handOver } from "./account";
import { takeHold } from "./hold";
import { answers, type EmbeddedServer, type Launched, launch, newPassword } from "./launch";
import type { Recipe } from "./recipe";

type Running = Launched["running"];

const LOCK_RETRIES = { retries: 900, factor: 1, minTimeout: 100 };
const STOP_POLLS = 200;
const STOP_POLL_MS = 50;

/** The server whose data is in `folder`: joined if another process has it running, else started. */
export async function joinSharedServer(recipe: Recipe, folder: string): Promise<EmbeddedServer> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const unlock = await lockfile.lock(folder, { retries: LOCK_RETRIES });
  try {
    const password = readPassword(folder);
    const { hold, running } = await joinOrLaunch(recipe, folder, password);
    return { address: recipe.address(running.port, password), release: hold.release };
  } finally {
    await unlock();
  }
}

async function joinOrLaunch(recipe: Recipe, folder: string, password: Secret): Promise<Launched> {
  const record = join(folder, "running.json");
  const last = readRunning(record);
  if (last) {
    const hold = await takeHold(last.keeperPort, last.greeting);
    if (hold) return { hold, running: last };
    await outlast(recipe, last, password);
  }
  const launched = await launch(recipe, { folder, password, temporary: false });
  writePrivately(record, JSON.stringify(launched.running), folder);
  return launched;
}

/** The last server may be stopping just now, or may have outlived a keeper that was killed. */
async function outlast(recipe: Recipe, last: Running, password: Secret): Promise<void> {
  // Only our own server takes our password, so the process id has not been reused.
  if (await answers(recipe, recipe.address(last.port, password)))
    process.kill(last.serverPid, recipe.stopSignal);
  for (let poll = 0; poll < STOP_POLLS && isAlive(last.serverPid); poll++) await sleep(STOP_POLL_MS);
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function readRunning(record: string): Running | undefined {
  try {
    return JSON.parse(readFileSync(record, "utf8"));
  } catch {
    // Absent, or cut short by a crash. A second server on the same data would refuse to start.
    return undefined;
  }
}

function readPassword(folder: string): Secret {
  const file = join(folder, "password");
  if (!existsSync(file)) writePrivately(file, newPassword(), folder);
  return new Secret(readFileSync(file, "utf8"));
}

function writePrivately(file: string, content: string, folder: string): void {
  writeFileSync(file, content, { mode: 0o600, flush: true });
  handOver(file, accountFor(folder));
}
