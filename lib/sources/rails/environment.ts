import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Address, isDatabaseUrl, revealUrl } from "@/lib/config/address";
import type { Target } from "@/lib/config/project";
import type { DialectName, ForEachDialect } from "@/lib/core/dialect-name";
import { installedPath } from "@/lib/core/installation";
import { tlsSettingsOf } from "@/lib/dialects/mysql/tls";
import { channelFolder, type Launch } from "@/lib/ruby/ruby-process";

/** The first whose gem the application has is used. */
const ADAPTERS: ForEachDialect<readonly (readonly [adapter: string, gem: string])[]> = {
  postgres: [
    ["postgis", "activerecord-postgis-adapter"],
    ["postgresql", "pg"],
  ],
  mysql: [
    ["mysql2", "mysql2"],
    ["trilogy", "trilogy"],
  ],
};

export const DEFAULT_ADAPTERS: ForEachDialect<string> = {
  postgres: "postgresql",
  mysql: "mysql2",
};

/** Variables by which a driver or a shell command in a migration could find a real database. */
const LEADS_TO_A_DATABASE = /^(?:PG[A-Z]|MYSQL_|SIGNALBOX_)|DATABASE_URL$/;

export function rubyFolder(): string {
  return installedPath("lib", "sources", "rails", "ruby");
}

/** The application's own Rails, in an environment where it can reach one database and no other. */
export function applicationRuby(app: string, target: Target, venue: Address): Launch {
  return {
    file: join(app, "bin", "rails"),
    args: ["runner", join(rubyFolder(), "application_main.rb")],
    cwd: app,
    env: guardedEnvironment(app, target, venue),
  };
}

function guardedEnvironment(app: string, { database, environment }: Target, venue: Address): Launch["env"] {
  const adapter = adapterOf(app, venue.dialect);
  const url = revealUrl(venue, adapter);
  const inherited = Object.entries(process.env).filter(([name]) => !LEADS_TO_A_DATABASE.test(name));
  const hasOwnSettings = existsSync(join(app, "config", "environments", `${environment}.rb`));
  const given = {
    ...Object.fromEntries(inherited),
    ...(hasOwnSettings && { RAILS_ENV: environment }),
    ...database.rails?.env,
  };
  // The application may insist on such a variable, so it is pointed at the venue rather than removed.
  const variables = Object.entries(given).map(([name, value = ""]) => [
    name,
    isDatabaseUrl(value) ? url : value,
  ]);
  const safe = Object.fromEntries(variables);

  return {
    ...safe,
    DATABASE_URL: url,
    DISABLE_SPRING: "1",
    RUBYLIB: [rubyFolder(), channelFolder(), safe.RUBYLIB].filter(Boolean).join(delimiter),
    RUBYOPT: ["-rsignalbox_guard", safe.RUBYOPT].filter(Boolean).join(" "),
    SIGNALBOX_VENUE_ADAPTER: adapter,
    SIGNALBOX_VENUE_DIALECT: venue.dialect,
    SIGNALBOX_VENUE_HOST: venue.host,
    SIGNALBOX_VENUE_PORT: String(venue.port),
    SIGNALBOX_VENUE_USER: venue.user,
    SIGNALBOX_VENUE_PASSWORD: venue.password?.reveal() ?? "",
    SIGNALBOX_VENUE_DATABASE: venue.database,
    SIGNALBOX_VENUE_TLS: tlsSettings(venue),
  };
}

/** A line each, under the names that Ruby's drivers have for them. */
function tlsSettings({ dialect, options }: Address): string {
  const settings = Object.entries(dialect === "mysql" ? mysqlTlsSettings(options) : options);
  const lines = settings.filter(([name, value]) => name.startsWith("ssl") && value);
  return lines.map(([name, value]) => `${name}=${value}`).join("\n");
}

function mysqlTlsSettings(options: Address["options"]): Record<string, string | undefined> {
  const { mode, ca, cert, key } = tlsSettingsOf(options);
  const { sslcapath = options["ssl-capath"], sslcipher = options["ssl-cipher"], sslverify } = options;
  return { ssl_mode: mode, sslca: ca, sslcert: cert, sslkey: key, sslcapath, sslcipher, sslverify };
}

function adapterOf(app: string, dialect: DialectName): string {
  const gems = lockedGems(app);
  const [adapter] = ADAPTERS[dialect].find(([, gem]) => gems.includes(`\n    ${gem} (`)) ?? [];
  return adapter ?? DEFAULT_ADAPTERS[dialect];
}

/** The text of the application's Gemfile.lock. */
export function lockedGems(app: string): string {
  const lockFile = join(app, "Gemfile.lock");
  return existsSync(lockFile) ? readFileSync(lockFile, "utf8") : "";
}
