import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { SIGNALBOX } from "./programs";

/** They serve one test file after another, and end with this process. */
const idle = [];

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
