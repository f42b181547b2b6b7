import { realpathSync } from "node:fs";
import { join } from "node:path";
import type { Target } from "@/lib/config/project";
import { failure, SignalboxError } from "@/lib/core/errors";
import { describeDuration } from "@/lib/core/words";
import { dialects } from "@/lib/dialects/dialects";
import { bundledRuby } from "@/lib/ruby/bundled";
import { guestPath } from "@/lib/ruby/guest-path";
import { RubyProcess } from "@/lib/ruby/ruby-process";
import type { Direction, Migration } from "../migration";
import type { Venue } from "../source";
import { Bridge } from "./bridge";
import { applicationRuby, rubyFolder } from "./environment";
import type { Answer, Heard, RecorderCommand } from "./protocol";
import { answerShape, requestShape } from "./protocol";
import { requireRubyText } from "./ruby-text";

/** On an empty copy a migration takes moments. One that takes this long is waiting for something. */
const USUAL_LIMIT_SECONDS = 300;

/** The name of the error in the answer for code that was stopped at its time limit. */
export const TIME_LIMIT = "TimeLimit";

/** Active Record at work on one database: the application's own, or else the bundled one. */
export class Recorder {
  readonly #target: Target;
  readonly #ruby: RubyProcess;
  readonly #bridge: Bridge;
  #listener?: (heard: readonly Heard[]) => Promise<void>;

  constructor(target: Target, { address, pool }: Venue) {
    this.#target = target;
    this.#bridge = new Bridge(pool, dialects[address.dialect]);
    const launch = this.#app
      ? applicationRuby(this.#app, target, address)
      : bundledRuby(join(rubyFolder(), "bundled_libraries.rb"), join(rubyFolder(), "bundled_main.rb"));
    this.#ruby = new RubyProcess(launch);
  }

  get #app(): string | undefined {
    return this.#target.database.rails?.app;
  }

  get isBundled(): boolean {
    return !this.#app;
  }

  /** For a command that is Signalbox's own, where an error is no fault of a migration. */
  async insist(command: RecorderCommand): Promise<Answer> {
    const answer = await this.#ask(command, USUAL_LIMIT_SECONDS);
    if (!answer.error) return answer;
    throw failure(
      "rails_failed",
      `Rails failed before the first migration, with ${answer.error.name}: ${answer.error.message}`,
      this.#app && "Check that `bin/rails db:migrate:status` works, with the variables of rails.env.",
    );
  }

  /** Gives Rails a new connection, and returns the statements by which it set that up. */
  async connect(): Promise<string[]> {
    const { database, adapterOptions: options, engine } = this.#target;
    const folders = database.migrationFolders.map((folder) => this.#pathOf(folder));
    const { heard } = await this.insist({ do: "connect", with: { folders, options, engine } });
    return heard.filter(({ sql, failed }) => !failed && /^\s*SET\s/i.test(sql)).map(({ sql }) => sql.trim());
  }

  /** From here on, each statement is reported as it is sent, and there is no time limit. */
  async goLive(listener: (heard: readonly Heard[]) => Promise<void>): Promise<void> {
    this.#bridge.seal();
    await this.insist({ do: "go_live", with: {} });
    this.#listener = listener;
  }

  /** A migration with no version is a file that is simply run, such as seeds.rb. */
  run({ version, up }: Pick<Migration, "version" | "up">, direction: Direction): Promise<Answer> {
    requireRubyText(up);
    const file = this.#pathOf(realpathSync(up.path));
    const limit = this.#target.database.rails?.timeLimitSeconds ?? USUAL_LIMIT_SECONDS;
    return this.#ask(
      version ? { do: "migrate", with: { direction, version, file } } : { do: "load_file", with: { file } },
      this.#listener ? undefined : limit,
    );
  }

  async stop(): Promise<void> {
    await this.#ruby.stop();
    await this.#bridge.closeAll();
  }

  #pathOf(path: string): string {
    return this.#app ? path : guestPath(path);
  }

  async #ask(command: RecorderCommand, limitSeconds: number | undefined): Promise<Answer> {
    const serve = (sent: unknown) => {
      const request = requestShape.parse(sent);
      return request.do === "hear"
        ? Promise.resolve(this.#listener?.(request.heard))
        : this.#bridge.serve(request);
    };
    const reply = await this.#ruby.ask(command, { limitSeconds, serve });
    if (reply.ending === "answered") return answerShape.parse(reply.answer);
    if (reply.ending === "exited") throw this.#stopped(reply.output);
    const message = `did not end within ${describeDuration((limitSeconds ?? 0) * 1000)}`;
    return { heard: [], error: { name: TIME_LIMIT, message, line: undefined } };
  }

  #stopped(output: string): Error {
    return new SignalboxError({
      code: "rails_failed",
      kind: "failed",
      message: `${this.#app ? join(this.#app, "bin", "rails") : "The bundled Ruby"} stopped before it had finished.`,
      excerpt: output,
      nextStep: this.#app
        ? 'Check that `bin/rails runner ""` works there, with the variables of rails.env.'
        : `To use the application's own Ruby, ${appSetting(this.#target)}.`,
    });
  }
}

/** Completes a sentence, as an order. */
export function appSetting({ database }: Target): string {
  return `set databases.${database.name}.rails.app in signalbox.yml to the application's folder`;
}
