import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, vi } from "vitest";
import { watchRun } from "@/lib/runs/watch-run";
import { SIGNALBOX } from "./programs";

export async function startWorker({ root, env }) {
  const child = spawn(process.execPath, [SIGNALBOX, "worker"], {
    cwd: root,
    env: { ...process.env, ...env },
  });
  const exited = once(child, "exit");
  const kill = async () => {
    child.kill("SIGKILL");
    await exited;
  };
  onTestFinished(kill);
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  await Promise.race([once(child.stdout, "data"), exited]);
  expect(child.exitCode, errors).toBeNull();
  return { kill };
}

export function eventually(check) {
  return vi.waitFor(check, { timeout: 30_000, interval: 50 });
}

export function ended(context, id) {
  return eventually(async () => {
    const run = await watchRun(context, id);
    expect(["scheduled", "running"]).not.toContain(run.status);
    return run;
  });
}
