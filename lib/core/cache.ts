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
      return this.#hasExpired(path) ? undefined : open(JSON.parse(readFileSync(path, "utf8")));
    } catch {
      return undefined;
    }
  }

  write(key: string, value: Value): void {
    try {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      writeFileSync(join(this.#folder, key), JSON.stringify(value), { mode: 0o600 });
      const paths = readdirSync(this.#folder).map((name) => join(this.#folder, name));
      for (const path of paths) if (this.#hasExpired(path)) rmSync(path);
    } catch {}
  }

  #hasExpired(path: string): boolean {
    return Date.now() - statSync(path).mtimeMs > this.#lifetimeMs;
  }
}
