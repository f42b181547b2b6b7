import { readFileSync } from "node:fs";
import type mysql from "mysql2/promise";
import type { Address } from "@/lib/config/address";
import { codeOf } from "@/lib/core/errors";
import { tlsSettingsOf } from "./tls";

type Open = (changes: mysql.ConnectionOptions) => Promise<mysql.Connection>;

const NEEDS_KEY = "PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED";
const NO_TLS = "HANDSHAKE_NO_SSL_SUPPORT";

/** The driver's own words name options that a URL does not have. */
const ADVICE =
  "it takes this account's password only over TLS or under its public key. Use TLS, or add " +
  "server-public-key-path=FILE to the URL. On a network that you trust, get-server-public-key=true will do.";

/**
 * MySQL 8 takes an account's first password after a restart only over TLS or under its RSA key, and a server may
 * insist on TLS for all. Where the URL says nothing of TLS, it is then used as the mysql client uses it by default.
 */
export function signIn({ options }: Address, open: Open): Promise<mysql.Connection> {
  const { mode } = tlsSettingsOf(options);
  const key = keyOptions(options);
  return open(key)
    .catch((error: unknown) => {
      const code = codeOf(error);
      if (mode === "preferred" && code === NO_TLS) return open({ ...key, ssl: undefined });
      // Whoever named a CA or a key has said whom to trust, and any peer can send these errors.
      if (mode || key.serverPublicKey) throw error;
      if (code !== NEEDS_KEY && code !== "ER_SECURE_TRANSPORT_REQUIRED") throw error;
      return open({ ssl: { rejectUnauthorized: false } }).catch((second: unknown) => {
        throw codeOf(second) === NO_TLS ? error : second;
      });
    })
    .catch((error: unknown) => {
      throw codeOf(error) === NEEDS_KEY ? new Error(ADVICE) : error;
    });
}

/** By the names that the mysql client and JDBC give them. */
function keyOptions(options: Address["options"]): mysql.ConnectionOptions {
  const path = options["server-public-key-path"] || options.serverRSAPublicKeyFile;
  const mayAsk = options["get-server-public-key"] || options.allowPublicKeyRetrieval;
  return {
    serverPublicKey: path ? readFileSync(path, "utf8") : undefined,
    allowPublicKeyRetrieval: /^(?:true|1)$/i.test(mayAsk ?? ""),
  };
}
