import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

/**
 * Between two calls, all of Ruby's state is in its memory. An image is made before it has seen any user's
 * file or variable, so it holds nothing but libraries. One that is missing or cut short costs only time.
 *
 * The file starts with a page that has a byte for each page of memory. Those that are not blank follow.
 */

const PAGE_BYTES = 65_536;
const [ABSENT, BLANK, FILLED] = [0, 1, 2];

/** `memory` must be blank. */
export function restoreImage(path: string, memory: WebAssembly.Memory): boolean {
  const index = Buffer.alloc(PAGE_BYTES);
  let file: number;
  try {
    file = openSync(path, "r");
  } catch {
    return false;
  }
  try {
    readSync(file, index);
    const filled = [...index.keys()].filter((page) => index[page] === FILLED);
    if (filled.length === 0 || fstatSync(file).size !== (filled.length + 1) * PAGE_BYTES) return false;
    memory.grow(index.indexOf(ABSENT) - memory.buffer.byteLength / PAGE_BYTES);
    for (const page of filled) readSync(file, pageOf(Buffer.from(memory.buffer), page));
    return true;
  } finally {
    closeSync(file);
  }
}

export function saveImage(path: string, memory: WebAssembly.Memory): void {
  const blank = Buffer.alloc(PAGE_BYTES);
  const index = Buffer.alloc(PAGE_BYTES, ABSENT);
  const pages: Buffer[] = [index];
  for (let page = 0; page < memory.buffer.byteLength / PAGE_BYTES; page++) {
    const bytes = pageOf(Buffer.from(memory.buffer), page);
    index[page] = bytes.equals(blank) ? BLANK : FILLED;
    if (index[page] === FILLED) pages.push(bytes);
  }
  try {
    replaceFile(path, Buffer.concat(pages));
  } catch {}
}

function pageOf(bytes: Buffer, page: number): Buffer {
  return bytes.subarray(page * PAGE_BYTES, (page + 1) * PAGE_BYTES);
}

/** Also removes those whose names have the same first half, which are of another release. */
function replaceFile(path: string, bytes: Buffer): void {
  const [folder, name, staged] = [dirname(path), basename(path), `${path}.${process.pid}`];
  const [kind = ""] = name.split("-");
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const outdated = readdirSync(folder).filter((other) => other.startsWith(kind) && !other.startsWith(name));
  for (const other of outdated) rmSync(join(folder, other), { force: true });
  writeFileSync(staged, bytes, { mode: 0o600, flush: true });
  renameSync(staged, path);
}
