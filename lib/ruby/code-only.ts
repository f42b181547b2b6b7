import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** Numbers from the WebAssembly specification. */
const HEADER_BYTES = 8;
const [CUSTOM_SECTION, DATA_SECTION] = [0, 11];
const LONGEST_SECTION_HEAD = 6;

/**
 * A module without what it first puts into its memory, and without its notes for debuggers. Those are six
 * sevenths of the file, and Node.js would copy them twice before an image took their place.
 */
export function readCodeOnly(path: string): Buffer<ArrayBuffer> {
  const file = openSync(path, "r");
  try {
    const parts = [readPart(file, 0, HEADER_BYTES)];
    for (let start = HEADER_BYTES; start < fstatSync(file).size; ) {
      const head = readPart(file, start, LONGEST_SECTION_HEAD);
      const length = sectionLength(head);
      if (head[0] !== CUSTOM_SECTION && head[0] !== DATA_SECTION) parts.push(readPart(file, start, length));
      start += length;
    }
    return Buffer.concat(parts);
  } finally {
    closeSync(file);
  }
}

function readPart(file: number, start: number, length: number): Buffer {
  const part = Buffer.alloc(length);
  readSync(file, part, 0, length, start);
  return part;
}

/** With its head, which is a byte for its kind and then the size of the rest, seven bits to a byte. */
function sectionLength(head: Buffer): number {
  const digits = head.subarray(1, head.findIndex((byte, at) => at > 0 && byte < 128) + 1);
  return 1 + digits.length + digits.reduceRight((size, byte) => size * 128 + (byte % 128), 0);
}
