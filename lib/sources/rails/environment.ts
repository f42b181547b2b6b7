import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Address, revealUrl } from "@/lib/config/address";
import type { RailsApplication } from "@/lib/config/project";
import type { DialectName } from "@/lib/core/dialect-name";
import { installedPath } from "@/lib/core/installation";

/** The first whose gem the application has is used. */
const ADAPTERS: Readonly<Record<DialectName, readonly (readonly [adapter: string, gem: string])[]>> = {
  postgres: [
    ["postgis", "activerecord-postgis-adapter"],
    ["postgresql", "pg"],
  ],
  mysql: [
    ["mysql2", "mysql2"],
    ["trilogy", "trilogy"],
  ],
};

const DEFAULT_ADAPTERS: Readonly<Record<DialectName, string>> = { postgres: "postgresql", mysql: "mysql2" };

/** Variables by which a driver or a shell command in a migration could find a real database. */
const LEADS_TO_A_DATABASE = /^(?:PG[A-Z]|MYSQL_|SIGNALBOX_)|DATABASE_URL$/;
const DATABASE_URL = /^(?:postgres|postgresql|postgis|mysql|mysql2|mariadb|trilogy):\/\//i;

export function rubyFolder(): string {
  return installedPath("lib", "sources", "rails", "ruby");
}

/** The environment in which the application can reach scratch, and no other database. */
export function recorderEnvironment(
  rails: RailsApplication,
  environment: string,
  scratch: Address,
): NodeJS.ProcessEnv {
  const adapter = adapterOf(rails.app, scratch.dialect);
  const url = revealUrl(scratch, adapter);
  const inherited = Object.entries(process.env).filter(([name]) => !LEADS_TO_A_DATABASE.test(name));
  const hasOwnSettings = existsSync(join(rails.app, "config", "environments", `${environment}.rb`));
  const given = {
    ...Object.fromEntries(inherited),
    ...(hasOwnSettings && { RAILS_ENV: environment }),
    ...rails.env,
  };
  // The application may insist on such a variable, so it is pointed at scratch rather than removed.
  const variables = Object.entries(given).map(([name, value = ""]) => [
    name,
    DATABASE_URL.test(value) ? url : value,
  ]);
  const safe = Object.fromEntries(variables);

  return {
    ...safe,
    DATABASE_URL: url,
    DISABLE_SPRING: "1",
    RUBYLIB: [rubyFolder(), safe.RUBYLIB].filter(Boolean).join(delimiter),
    RUBYOPT: ["-rsignalbox_guard", safe.RUBYOPT].filter(Boolean).join(" "),
    SIGNALBOX_SCRATCH_ADAPTER: adapter,
    SIGNALBOX_SCRATCH_DIALECT: scratch.dialect,
    SIGNALBOX_SCRATCH_HOST: scratch.host,
    SIGNALBOX_SCRATCH_PORT: String(scratch.port),
    SIGNALBOX_SCRATCH_USER: scratch.user,
    SIGNALBOX_SCRATCH_PASSWORD: scratch.password?.reveal() ?? "",
    SIGNALBOX_SCRATCH_DATABASE: scratch.database,
    SIGNALBOX_SCRATCH_SSLMODE: scratch.options.sslmode ?? "prefer",
  };
}

function adapterOf(app: string, dialect: DialectName): string {
  const lockFile = join(app, "Gemfile.lock");
  const gems = existsSync(lockFile) ? readFileSync(lockFile, "utf8") : "";
  const [adapter] = ADAPTERS[dialect].find(([, gem]) => gems.includes(`\n    ${gem} (`)) ?? [];
  return adapter ?? DEFAULT_ADAPTERS[dialect];
}
