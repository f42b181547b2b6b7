import { strictEqual } from "node:assert";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, copyFileSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const NOBODY = { uid: 65534, gid: 65534 };
const TIME_LIMIT_MS = 300_000;

/** Someone with an empty home who runs an installed copy. Under root it is nobody, who cannot write to that copy. */
export class User {
  #account = process.getuid?.() === 0 ? NOBODY : undefined;
  #command;
  #folder;

  /**
   * @param {string} command
   * @param {string} folder
   */
  constructor(command, folder) {
    this.#command = command;
    this.#folder = folder;
    mkdirSync(folder);
    // Root's own may lie where no other account can reach it.
    copyFileSync(process.execPath, join(folder, "node"));
    if (this.#account) chownSync(folder, NOBODY.uid, NOBODY.gid);
  }

  /** @param {string[]} args */
  start(...args) {
    const [home, path] = [this.#folder, `${this.#folder}:${process.env.PATH}`];
    const child = spawn(this.#command, args, {
      ...this.#account,
      cwd: home,
      env: { HOME: home, PATH: path, NODE_ENV: "development" },
      timeout: TIME_LIMIT_MS,
      killSignal: "SIGKILL",
    });
    const printed = { out: "", err: "" };
    child.stdout.on("data", (text) => {
      printed.out += text;
    });
    child.stderr.on("data", (text) => {
      printed.err += text;
    });
    const closed = once(child, "close");
    const succeeded = async () => strictEqual((await closed)[0], 0, `${args[0]} failed:\n${printed.err}`);
    return { child, printed, succeeded };
  }

  /**
   * Runs `demo` or `serve` for as long as `use` takes, and gives all that it printed.
   * @param {string[]} args
   * @param {(dashboard: { url: string, project: string, out: string }) => Promise<void>} use
   */
  async serving(args, use) {
    const { child, printed, succeeded } = this.start(...args, "--port", "0");
    const readiness = () => /ready at (\S+) for (.*)\n/.exec(printed.out);
    try {
      while (!readiness() && child.exitCode === null && !child.signalCode) await sleep(100);
      const [, url = "", project = ""] = readiness() ?? [];
      await use({ url, project, out: printed.out });
    } catch (error) {
      throw new Error(`${args[0]} did not work. It printed:\n${printed.out}${printed.err}`, { cause: error });
    } finally {
      child.kill("SIGTERM");
      await succeeded();
    }
    return printed;
  }
}
