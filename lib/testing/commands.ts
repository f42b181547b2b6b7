import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { afterAll } from "vitest";
import { SIGNALBOX } from "./programs";

const idle = [];

afterAll(() => {
  for (const host of idle.splice(0)) host.disconnect();
});

/** Like `run`, in a process that is kept for the next command. */
export async function runWarm(args, { cwd, env }) {
  const host =
    idle.pop() ??
    fork(join(import.meta.dirname, "command-host.mjs"), [SIGNALBOX], {
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
  host.send({ args, cwd, env: { ...process.env, ...env } });
  const [result] = await once(host, "message");
  idle.push(host);
  return result;
}
