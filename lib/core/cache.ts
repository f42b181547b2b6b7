import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export function cacheFolder(name: string): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "signalbox", name);
}

/** JSON files in the user's cache folder. One that is absent, broken or cannot be written costs only time. */
export class Cache<Value> {
  readonly #name: string;
  readonly #lifetimeMs: number;

  constructor(name: string, lifetimeMs: number) {
    this.#name = name;
    this.#lifetimeMs = lifetimeMs;
  }

  get #folder(): string {
    return cacheFolder(this.#name);
  }

  /** `open` may throw, for a value that turns out not to be usable. */
  read<Result>(key: string, open: (value: Value) => Result): Result | undefined {
    const path = join(this.#folder, key);
    try {
      this.#sweep();
      return open(JSON.parse(readFileSync(path, "utf8")));
    } catch {
      return undefined;
    }
  }

  write(key: string, value: Value): void {
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      writeFileSync(join(this.#folder, key), JSON.stringify(value), { mode: 0o600 });
    } catch {}
  }

  #sweep(): void {
    for (const name of readdirSync(this.#folder)) {
      const path = join(this.#folder, name);
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
      if (Date.now() - modified > this.#lifetimeMs) rmSync(path, { force: true });
    }
  }
}
