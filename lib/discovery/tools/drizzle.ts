import { posix } from "node:path";
import { type ForEachDialect, HAS_SCHEMAS } from "@/lib/core/dialect-name";
import { dialectOfEngine, isEngine } from "../engines";
import { DEVELOPMENT, environmentIn } from "../environments";
import { locate } from "../locate";
import type { Repository } from "../repository";
import { readScriptConfig, type ScriptValue, textAt } from "../script-config";
import { UNKNOWN } from "../template";
import { type Connection, type ToolSetup, urlOfParts } from "../tool-setup";

const CONFIG = /^drizzle(?:[.-][\w-]+)?\.config(?:\.[\w-]+)?\.(?:[cm]?[jt]s|json)$/;

export function drizzleSetups(repository: Repository, folder: string): ToolSetup[] {
  return repository.filesNamed(folder, CONFIG).map((file) => {
    const asScript = (text: string) => (file.endsWith(".json") ? `export default ${text}` : text);
    const config = repository.parse(file, (text) => readScriptConfig(asScript(text))) ?? UNKNOWN;
    const engine = [textAt(config, "dialect"), textAt(config, "driver")].find(isEngine);
    const environment = environmentIn(posix.basename(file)) ?? DEVELOPMENT;
    return {
      format: "drizzle",
      file,
      home: folder,
      folders: locate(repository, folder, textAt(config, "out") ?? "drizzle"),
      engine,
      connections: [{ environment, file, ...credentialsOf(config, engine) }],
      historyTable: textAt(config, "migrations", "table"),
      // MySQL has no schemas, and Drizzle ignores the key there.
      historySchema: HAS_SCHEMAS[dialectOfEngine(engine) ?? "postgres"]
        ? textAt(config, "migrations", "schema")
        : undefined,
    };
  });
}

function credentialsOf(config: ScriptValue, engine = ""): Pick<Connection, "url" | "user" | "password"> {
  const read = (...keys: string[]) => textAt(config, "dbCredentials", ...keys);
  const url = read("url") ?? read("connectionString") ?? read("uri");
  if (url !== undefined || read("database") === undefined) return { url: url ?? UNKNOWN };

  const parts = { host: read("host"), port: read("port"), database: read("database") };
  // A certificate cannot be carried over, which leaves the URL to the user.
  const verifies = read("ssl", "ca") ? UNKNOWN : read("ssl", "rejectUnauthorized");
  const ofOptions = verifies === "false" ? "require" : verifies;
  const query = tlsQuery(engine, read("ssl") ?? ofOptions);
  return {
    url: urlOfParts({ scheme: engine, ...parts, query }),
    user: read("user"),
    password: read("password"),
  };
}

const TLS_MODE: ForEachDialect<(ssl: string) => string> = {
  postgres: (ssl) => (ssl === "true" ? "verify-full" : ssl),
  mysql: (ssl) => (ssl === "require" ? "required" : "verify_identity"),
};

/** `ssl` is true, false or one of PostgreSQL's modes. */
function tlsQuery(engine: string, ssl = "false"): string | undefined {
  if (ssl === UNKNOWN) return `sslmode=${UNKNOWN}`;
  if (ssl === "false") return undefined;
  return `sslmode=${TLS_MODE[dialectOfEngine(engine) ?? "postgres"](ssl)}`;
}

/** For a folder whose settings were not found. */
export function engineOfJournal(repository: Repository, folder: string): string | undefined {
  return repository.read(posix.join(folder, "meta/_journal.json"))?.match(/"dialect"\s*:\s*"(\w+)"/)?.[1];
}
