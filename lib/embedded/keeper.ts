// A program of its own. It runs one database server for as long as any Signalbox process holds a
// connection to it. The kernel closes that connection even after kill -9, so no server is orphaned.
import { openSync, rmSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { join } from "node:path";
import { listenOnLoopback } from "@/lib/core/listen";
import { spawnIn } from "./command";
import { type KeeperOrders, type KeeperReport, SERVER_LOG } from "./keeper-orders";

const FIRST_HOLDER_TIMEOUT_MS = 15_000;

const orders: KeeperOrders = JSON.parse(process.argv[2] ?? "");
const holders = new Set<Socket>();
const listener = createServer({ allowHalfOpen: true }, admit);
const keeperPort = await listenOnLoopback(listener);

const server = spawnIn(orders.folder, orders.command, openSync(join(orders.folder, SERVER_LOG), "w", 0o600));
server.on("exit", finish).on("error", finish);
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, stop);
setTimeout(() => holders.size === 0 && stop(), FIRST_HOLDER_TIMEOUT_MS);

const report: KeeperReport = {
  keeperPid: process.pid,
  keeperPort,
  serverPid: server.pid ?? 0,
};
process.stdout.on("error", stop).write(JSON.stringify(report));

function admit(holder: Socket): void {
  holders.add(holder);
  holder.on("end", () => dismiss(holder)).on("error", () => dismiss(holder));
  holder.resume().write(orders.greeting);
}

function dismiss(holder: Socket): void {
  holders.delete(holder);
  // The last holder's connection closes with this process, which tells it that the server is gone.
  if (holders.size === 0) stop();
  else holder.destroy();
}

function stop(): void {
  listener.close();
  server.kill(orders.stopSignal);
}

function finish(): void {
  // A server that died by itself leaves its folder to the holder, who reads the log before deleting it.
  if (orders.temporary && server.killed)
    rmSync(orders.folder, { recursive: true, force: true, maxRetries: 5 });
  process.exit(0);
}
