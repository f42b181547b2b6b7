import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from "node:crypto";
import { Cache } from "@/lib/core/cache";
import { digestOf, sha256 } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import type { Entry } from "./entries";
import type { RailsFile } from "./rails-file";

export interface Rendered {
  readonly entries: readonly Entry[];
  /** The variables that the entries follow from, with the file's text. Absent if anything else went into them. */
  readonly reads?: readonly string[];
}

/** All but `reads` are in base64. */
interface Sealed extends Record<"salt" | "nonce" | "tag" | "entries", string> {
  readonly reads: readonly string[];
}

interface Remembered {
  readonly digest: string;
  readonly until: number;
  readonly entries: Promise<readonly Entry[]>;
}

/** Raise it when the same file would give other entries. */
const FORMAT = 1;
const CIPHER = "aes-256-gcm";

/** Credentials or a file that the ERB reads may change unseen. */
const REMEMBERED_MS = 10 * 60_000;

const onDisk = new Cache<Sealed>("database-yml", 30 * 24 * 3_600_000);
const remembered = processWide("database.yml", () => new Map<string, Remembered>());

/** Starting Ruby takes seconds, and the configuration is read for every command and request. */
export function cachedEntries(
  file: RailsFile,
  hasApplication: boolean,
  render: () => Promise<Rendered>,
): Promise<readonly Entry[]> {
  const inputs = [FORMAT, file.text, file.environment, hasApplication];
  const digest = digestOf([inputs, file.variables]);
  const last = remembered.get(file.path);
  if (last?.digest === digest && Date.now() < last.until) return last.entries;

  const entries = fromDiskOr(file, inputs, render);
  remembered.set(file.path, { digest, entries, until: Date.now() + REMEMBERED_MS });
  entries.catch(() => remembered.delete(file.path));
  return entries;
}

/**
 * On disk the entries are encrypted, and the key is made from all that went into them. So they open only for
 * someone who has every secret in them already, and only while they are still right.
 */
async function fromDiskOr(
  { path, variables }: RailsFile,
  inputs: unknown,
  render: () => Promise<Rendered>,
): Promise<readonly Entry[]> {
  const keyOf = (reads: readonly string[], salt: Buffer) =>
    scryptSync(JSON.stringify([inputs, reads.map((name) => variables[name] ?? null)]), salt, 32);
  const cached = onDisk.read(sha256(path), (sealed) => unseal(sealed, keyOf));
  if (cached) return cached;

  const { entries, reads } = await render();
  if (reads) onDisk.write(sha256(path), seal(entries, [...new Set(reads)], keyOf));
  return entries;
}

type KeyOf = (reads: readonly string[], salt: Buffer) => Buffer;

function seal(entries: readonly Entry[], reads: readonly string[], keyOf: KeyOf): Sealed {
  const [salt, nonce] = [randomBytes(16), randomBytes(12)];
  const cipher = createCipheriv(CIPHER, keyOf(reads, salt), nonce);
  const secret = Buffer.concat([cipher.update(JSON.stringify(entries)), cipher.final()]);
  const text = (bytes: Buffer) => bytes.toString("base64");
  return {
    reads,
    salt: text(salt),
    nonce: text(nonce),
    tag: text(cipher.getAuthTag()),
    entries: text(secret),
  };
}

function unseal({ reads, salt, nonce, tag, entries }: Sealed, keyOf: KeyOf): Entry[] {
  const bytes = (text: string) => Buffer.from(text, "base64");
  const decipher = createDecipheriv(CIPHER, keyOf(reads, bytes(salt)), bytes(nonce)).setAuthTag(bytes(tag));
  return JSON.parse(Buffer.concat([decipher.update(bytes(entries)), decipher.final()]).toString());
}
