import { createCipheriv, createDecipheriv, createHmac, pbkdf2Sync, randomBytes } from "node:crypto";
import { inflateSync } from "node:zlib";
import { deflate } from "pako";
import type { Variables } from "@/lib/config/variables";
import { usageError } from "@/lib/core/errors";
import type { Encryption } from "@/lib/dialects/transfer";

export interface Cipher {
  encrypt(text: string): string;
  /** Undefined for what this key did not encrypt. */
  decrypt(message: string): string | undefined;
}

/** Active Record Encryption's message: the payload, and headers for the IV, the tag, and whether it is compressed. */
interface Message {
  readonly p: string;
  readonly h: { readonly iv: string; readonly at: string; readonly c?: boolean };
}

const PREFIX = "ACTIVE_RECORD_ENCRYPTION_";
const ALGORITHM = "aes-256-gcm";
const ITERATIONS = 2 ** 16;
const IV_BYTES = 12;

/** Rails compresses beyond this many bytes. For a query by a deterministic value to match, so must we. */
const UNCOMPRESSED = 140;

export function cipherFor(encryption: Encryption, variables: Variables): Cipher {
  const key = keyOf(encryption, variables);
  return {
    encrypt(text) {
      const isLong = Buffer.byteLength(text) > UNCOMPRESSED;
      // Node's zlib is a fork whose output differs from Ruby's. pako's does not.
      const bytes = isLong ? deflate(Buffer.from(text)) : Buffer.from(text);
      const iv =
        encryption === "random"
          ? randomBytes(IV_BYTES)
          : createHmac("sha256", key).update(bytes).digest().subarray(0, IV_BYTES);
      const cipher = createCipheriv(ALGORITHM, key, iv);
      const p = Buffer.concat([cipher.update(bytes), cipher.final()]).toString("base64");
      const h = {
        iv: iv.toString("base64"),
        at: cipher.getAuthTag().toString("base64"),
        c: isLong || undefined,
      };
      return JSON.stringify({ p, h } satisfies Message);
    },
    decrypt(message) {
      try {
        const { p, h } = JSON.parse(message) as Message;
        const decipher = createDecipheriv(ALGORITHM, key, Buffer.from(h.iv, "base64")).setAuthTag(
          Buffer.from(h.at, "base64"),
        );
        const bytes = Buffer.concat([decipher.update(p, "base64"), decipher.final()]);
        return String(h.c ? inflateSync(bytes) : bytes);
      } catch {
        return undefined;
      }
    },
  };
}

function keyOf(encryption: Encryption, variables: Variables): Buffer {
  const read = (name: string) => {
    const value = variables[PREFIX + name];
    if (value) return value;
    throw usageError(
      "unset_variable",
      `To encrypt, ${PREFIX}${name} must be set. Nothing was applied.`,
      "Give it the value that the application has.",
    );
  };
  const digest = variables[`${PREFIX}HASH_DIGEST`]?.toLowerCase() || "sha256";
  if (digest !== "sha256" && digest !== "sha1")
    throw usageError("config_invalid", `${PREFIX}HASH_DIGEST must be SHA256 or SHA1.`);
  const secret = read(encryption === "random" ? "PRIMARY_KEY" : "DETERMINISTIC_KEY");
  return pbkdf2Sync(secret, read("KEY_DERIVATION_SALT"), ITERATIONS, 32, digest);
}
