import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Duplex } from "node:stream";
import { messageOf } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { LONGEST_TIMER_MS } from "@/lib/core/limits";

/** How to start a Ruby whose script serves signalbox/channel.rb. */
export interface Launch {
  readonly file: string;
  readonly args: readonly string[];
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd?: string;
}

export interface Asking {
  /** Without one, it waits for as long as Ruby takes. */
  readonly limitSeconds?: number;
  /** Replies to what Ruby asks in turn while it works. */
  serve?(request: unknown): Promise<unknown>;
}

export type Reply =
  | { readonly ending: "answered"; readonly answer: unknown }
  | { readonly ending: "timed-out" }
  /** `output` is the end of what it wrote to standard error. */
  | { readonly ending: "exited"; readonly output: string };

const OUTPUT_KEPT = 20_000;
const LINES_SHOWN = 12;

/** The folder to put on Ruby's load path, for `require "signalbox/channel"`. */
export function channelFolder(): string {
  return installedPath("lib", "ruby");
}

/** A Ruby in a child process, taking one command at a time. */
export class RubyProcess {
  readonly #child: ChildProcess;
  readonly #channel: Duplex;
  readonly #lines: AsyncIterator<string>;
  readonly #ended: Promise<undefined>;
  #output = "";

  constructor({ file, args, env, cwd }: Launch) {
    const stdio = ["ignore", "ignore", "pipe", "pipe"] as const;
    this.#child = spawn(file, args, { cwd, env: env as NodeJS.ProcessEnv, stdio: [...stdio] });
    this.#channel = this.#child.stdio[3] as Duplex;
    this.#channel.on("error", () => {});
    this.#lines = createInterface({ input: this.#channel })[Symbol.asyncIterator]();
    this.#child.stderr?.on("data", (data) => this.#keep(String(data)));
    this.#ended = new Promise((resolve) => {
      this.#child.once("error", (error) => this.#keep(messageOf(error)));
      this.#child.once("close", () => resolve(undefined));
    });
  }

  async ask(command: unknown, { limitSeconds, serve }: Asking = {}): Promise<Reply> {
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise<Reply>((resolve) => {
      if (limitSeconds)
        timer = setTimeout(resolve, Math.min(limitSeconds * 1000, LONGEST_TIMER_MS), { ending: "timed-out" });
    });
    const reply = await Promise.race([this.#converse(command, serve), limit]).finally(() =>
      clearTimeout(timer),
    );
    if (reply.ending === "timed-out") await this.stop();
    return reply;
  }

  /** Killed rather than asked, so that no at_exit hook of an application runs or holds things up. */
  async stop(): Promise<void> {
    this.#child.kill("SIGKILL");
    this.#channel.destroy();
    this.#child.stderr?.destroy();
    await this.#ended;
  }

  async #converse(command: unknown, serve: Asking["serve"]): Promise<Reply> {
    let message = await this.#exchange(command);
    while (message && "request" in message) message = await this.#exchange(await serve?.(message.request));
    if (message) return { ending: "answered", answer: message.answer };

    await this.#ended;
    const lines = this.#output.trim().split("\n");
    const withoutStack = lines.filter((line) => !/^\s+(?:from|at) |:in [`'][^']*'$/.test(line));
    return { ending: "exited", output: withoutStack.slice(-LINES_SHOWN).join("\n") };
  }

  async #exchange(sent: unknown): Promise<{ request: unknown } | { answer: unknown } | undefined> {
    this.#channel.write(`${JSON.stringify(sent ?? {})}\n`);
    // A channel that breaks means that the process has ended, and its output says why.
    const line = await new Promise<IteratorResult<string> | undefined>((resolve) => {
      const giveUp = () => resolve(undefined);
      if (this.#child.exitCode !== null || this.#child.signalCode) return giveUp();
      this.#child.once("close", giveUp);
      this.#lines
        .next()
        .then(resolve, giveUp)
        .finally(() => this.#child.off("close", giveUp));
    });
    return line && !line.done ? JSON.parse(line.value) : undefined;
  }

  #keep(text: string): void {
    this.#output = (this.#output + text).slice(-OUTPUT_KEPT);
  }
}
