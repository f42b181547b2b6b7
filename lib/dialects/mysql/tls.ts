import { readFileSync } from "node:fs";
import type mysql from "mysql2/promise";
import type { Address } from "@/lib/config/address";
import { usageError } from "@/lib/core/errors";

export function tlsModeOf(options: Address["options"]): string | undefined {
  return (options["ssl-mode"] || options.ssl_mode || options.sslmode || undefined)?.toLowerCase();
}

/** Takes the option names of both the mysql client and Rails. */
export function tlsOptions(options: Address["options"]): mysql.SslOptions | undefined {
  const file = (...names: string[]) => {
    const path = names.map((name) => options[name]).find(Boolean);
    return path ? readFileSync(path, "utf8") : undefined;
  };
  const files = {
    ca: file("sslca", "ssl-ca"),
    cert: file("sslcert", "ssl-cert"),
    key: file("sslkey", "ssl-key"),
  };
  const mode = tlsModeOf(options) ?? (files.ca ? "verify_ca" : "disabled");
  switch (mode) {
    case "disabled":
      return undefined;
    case "preferred":
    case "required":
      return { ...files, rejectUnauthorized: false };
    case "verify_ca":
      return { ...files, rejectUnauthorized: true };
    case "verify_identity":
      return { ...files, rejectUnauthorized: true, verifyIdentity: true };
    default:
      throw usageError(
        "bad_url",
        `"${mode}" is not an ssl-mode.`,
        "Use disabled, preferred, required, verify_ca or verify_identity.",
      );
  }
}
