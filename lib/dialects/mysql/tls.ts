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

function namedMode(options: Address["options"]): string | undefined {
  const named = options["ssl-mode"] || options.ssl_mode || options.sslmode || options.sslMode;
  const spelt = OTHER_SPELLINGS.find(([option, value]) => options[option]?.toLowerCase() === value)?.[2];
  // Any other value of `tls` names a setting in the Go program, and is refused rather than passed over.
  return (named || spelt || options.tls || undefined)?.toLowerCase();
}

/** What a URL asks for, however it spells that: the mode, and the paths of the files. */
export interface TlsSettings {
  readonly mode?: string;
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
}

/** Takes the option names of both the mysql client and Rails. */
export function tlsSettingsOf(options: Address["options"]): TlsSettings {
  const path = (name: string) => options[`ssl${name}`] || options[`ssl-${name}`] || undefined;
  const [ca, cert, key] = [path("ca"), path("cert"), path("key")];
  // With no key it is no client's certificate. Prisma names the CA so.
  const files = key ? { ca, cert, key } : { ca: ca ?? cert };
  return { ...files, mode: namedMode(options) ?? (files.ca ? "verify_ca" : undefined) };
}

export function tlsOptions(options: Address["options"]): mysql.SslOptions | undefined {
  const { mode = "disabled", ca, cert, key } = tlsSettingsOf(options);
  const read = (path?: string) => path && readFileSync(path, "utf8");
  const files = { ca: read(ca), cert: read(cert), key: read(key) };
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
