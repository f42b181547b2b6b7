import { readFileSync } from "node:fs";
import type mysql from "mysql2/promise";
import type { Address } from "@/lib/config/address";
import { usageError } from "@/lib/core/errors";

/** How Go's driver, Prisma and older JDBC drivers ask for it. */
const OTHER_SPELLINGS: readonly (readonly [option: string, value: string, mode: string])[] = [
  ["tls", "true", "verify_identity"],
  ["tls", "skip-verify", "required"],
  ["tls", "preferred", "preferred"],
  ["tls", "false", "disabled"],
  ["sslaccept", "strict", "verify_identity"],
  ["sslaccept", "accept_invalid_certs", "required"],
  ["verifyServerCertificate", "true", "verify_ca"],
  ["requireSSL", "true", "required"],
  ["useSSL", "true", "required"],
];

export function tlsModeOf(options: Address["options"]): string | undefined {
  const named = options["ssl-mode"] || options.ssl_mode || options.sslmode || options.sslMode;
  const spelt = OTHER_SPELLINGS.find(([option, value]) => options[option]?.toLowerCase() === value)?.[2];
  // Any other value of `tls` names a setting in the Go program, and is refused rather than passed over.
  return (named || spelt || options.tls || undefined)?.toLowerCase();
}

/** Takes the option names of both the mysql client and Rails. */
export function tlsOptions(options: Address["options"]): mysql.SslOptions | undefined {
  const file = (...names: string[]) => {
    const path = names.map((name) => options[name]).find(Boolean);
    return path ? readFileSync(path, "utf8") : undefined;
  };
  const key = file("sslkey", "ssl-key");
  const [ca, cert] = [file("sslca", "ssl-ca"), file("sslcert", "ssl-cert")];
  // With no key it is no client's certificate. Prisma names the CA so.
  const files = key ? { ca, cert, key } : { ca: ca ?? cert };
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
