import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";

/**
 * Between two calls, all of Ruby's state is in its memory. An image is made before it has seen any user's
 * file or variable, so it holds nothing but the libraries. One that is missing or broken costs only time.
 */

const PAGE_BYTES = 65_536;

export function restoreImage(path: string, memory: WebAssembly.Memory): boolean {
  let bytes: Buffer;
  try {
    bytes = inflateSync(readFileSync(path), { chunkSize: 2 ** 27 });
  } catch {
    return false;
  }
  memory.grow((bytes.length - memory.buffer.byteLength) / PAGE_BYTES);
  new Uint8Array(memory.buffer).set(bytes);
  return true;
}

/** It replaces those whose names have the same first half, which are of another installation. */
export function saveImage(path: string, memory: WebAssembly.Memory): void {
  const [folder, staged] = [dirname(path), `${path}.${process.pid}`];
  const [kind = ""] = basename(path).split("-");
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const outdated = readdirSync(folder).filter(
      (name) => name.startsWith(kind) && !name.startsWith(basename(path)),
    );
    for (const name of outdated) rmSync(join(folder, name));
    writeFileSync(staged, deflateSync(new Uint8Array(memory.buffer), { level: 1 }), { mode: 0o600 });
    renameSync(staged, path);
  } catch {}
}
