import { type ChildProcess, spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Duplex } from "node:stream";
import { messageOf, SignalboxError } from "@/lib/core/errors";
import { rubyFolder } from "./environment";
import type { Answer, RecorderCommand } from "./protocol";

/** On an empty copy a migration takes moments. One that takes this long is waiting for something. */
const ANSWER_LIMIT_MINUTES = 10;
const OUTPUT_KEPT = 20_000;

/** The application's own Rails, in a child process, taking one command at a time. */
export class Recorder {
  readonly #app: string;
  readonly #child: ChildProcess;
  readonly #channel: Duplex;
  readonly #answers: AsyncIterator<string>;
  readonly #ended: Promise<void>;
  #output = "";

  constructor(app: string, env: NodeJS.ProcessEnv) {
    const script = join(rubyFolder(), "signalbox", "recorder.rb");
    this.#app = app;
    this.#child = spawn(join(app, "bin", "rails"), ["runner", script], {
      cwd: app,
      env,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
    });
    this.#channel = this.#child.stdio[3] as Duplex;
    this.#channel.on("error", () => {});
    this.#answers = createInterface({ input: this.#channel })[Symbol.asyncIterator]();
    this.#child.stderr?.on("data", (data) => this.#keep(String(data)));
    this.#ended = new Promise((resolve) => {
      this.#child.once("error", (error) => this.#keep(messageOf(error)));
      this.#child.once("close", () => resolve());
    });
  }

  async ask(command: RecorderCommand): Promise<Answer> {
    const limit = setTimeout(() => this.#giveUp(), ANSWER_LIMIT_MINUTES * 60_000);
    this.#channel.write(`${JSON.stringify(command)}\n`);
    // A channel that breaks means that the process has ended, and its output says why.
    const next = this.#answers.next().catch(() => undefined);
    const answer = await Promise.race([next, this.#ended]).finally(() => clearTimeout(limit));
    if (answer && !answer.done) return parseAnswer(answer.value);
    await this.#ended;
    throw this.#stopped();
  }

  /** Killed rather than asked, so that no at_exit hook of the application runs or holds things up. */
  async stop(): Promise<void> {
    this.#child.kill("SIGKILL");
    this.#channel.destroy();
    this.#child.stderr?.destroy();
    await this.#ended;
  }

  #keep(text: string): void {
    this.#output = (this.#output + text).slice(-OUTPUT_KEPT);
  }

  #giveUp(): void {
    this.#keep(`\nIt gave no answer for ${ANSWER_LIMIT_MINUTES} minutes.`);
    void this.stop();
  }

  #stopped(): Error {
    const lines = this.#output.trim().split("\n");
    return new SignalboxError({
      code: "rails_failed",
      kind: "failed",
      message: `${join(this.#app, "bin", "rails")} stopped before it had recorded the migrations. Nothing was changed.`,
      excerpt: lines
        .filter((line) => !/^\s+from /.test(line))
        .slice(-12)
        .join("\n"),
      nextStep: 'Check that `bin/rails runner ""` works there, with the variables of rails.env.',
    });
  }
}

/** Every command that knows of Rails would otherwise wait for zod to load. */
async function parseAnswer(line: string): Promise<Answer> {
  const { answerShape } = await import("./protocol");
  return answerShape.parse(JSON.parse(line));
}
