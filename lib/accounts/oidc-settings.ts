import { usageError } from "@/lib/core/errors";
import { Secret } from "@/lib/core/secret";

export interface OidcSettings {
  readonly issuer: string;
  readonly clientId: string;
  readonly clientSecret: Secret;
}

const VARIABLES = ["SIGNALBOX_OIDC_ISSUER", "SIGNALBOX_OIDC_CLIENT_ID", "SIGNALBOX_OIDC_CLIENT_SECRET"];

/** From the environment, so that whoever edits signalbox.yml cannot change who gets in. */
export function oidcSettings(): OidcSettings | undefined {
  const [issuer, clientId, clientSecret] = VARIABLES.map((name) => process.env[name]);
  if (issuer && clientId && clientSecret) {
    return { issuer: issuer.replace(/\/$/, ""), clientId, clientSecret: new Secret(clientSecret) };
  }
  const unset = VARIABLES.filter((name) => !process.env[name]);
  if (unset.length === VARIABLES.length) return undefined;
  throw usageError("config_invalid", `OpenID Connect also needs ${unset.join(" and ")}.`);
}
