import { isLoopback } from "@/lib/core/network";
import { listOf } from "@/lib/core/words";
import { apparentUrl, isUnsupported, type Route, routesOf } from "./connections";
import { unsupportedReason } from "./doubts";
import { type EnvFile, envFilesFor } from "./env-files";
import { DEVELOPMENT } from "./environments";
import type { FoundDatabase } from "./find-databases";
import type { Repository } from "./repository";
import { isKnown } from "./template";

/** A database with all that is known of it, before it has a name and variables. */
export interface Prospect extends FoundDatabase {
  readonly envFiles: readonly EnvFile[];
  readonly routes: readonly Route[];
  readonly notes: readonly string[];
}

export function prospectOf(repository: Repository, database: FoundDatabase): Prospect {
  const envFiles = envFilesFor(repository, database.home);
  const all = routesOf(database, envFiles);
  const routes = all.filter((route) => !isUnsupported(route));
  const dropped = all.filter(isUnsupported);
  return {
    ...database,
    envFiles,
    routes,
    unsupported: routes.length === 0 ? unsupportedReason(dropped[0]?.engine) : undefined,
    historyTable: knownOrNone(database.historyTable),
    historySchema: knownOrNone(database.historySchema),
    notes: [
      ...(database.notes ?? []),
      ...dropped.map(
        ({ environment, engine }) => `It has no target in ${environment}: ${unsupportedReason(engine)}`,
      ),
      ...notesOnHistory(database),
      ...routes.flatMap((route) => notesOnHost(route, envFiles)),
    ],
  };
}

function knownOrNone(template: string | undefined): string | undefined {
  return template && isKnown(template) ? template : undefined;
}

function notesOnHistory({ format, file, folders, historyTable, historySchema }: FoundDatabase): string[] {
  const keys = Object.entries({ history_table: historyTable, history_schema: historySchema });
  const computed = keys.filter(([, value]) => value && !isKnown(value)).map(([key]) => key);
  return [
    folders.length === 0 && "No folder of its migrations was found, so it is only inspected.",
    format === "sql" &&
      "No tool's marks are on its files, so Signalbox keeps its own history. What was applied otherwise shows as pending.",
    computed.length > 0 && `${file} works out its ${listOf(computed)} in code. Write that here.`,
  ].filter((note) => note !== false);
}

/** A developer's `.env` often leads to production. A name with no dot is a container's. */
function notesOnHost(route: Route, envFiles: readonly EnvFile[]): string[] {
  const url = apparentUrl(
    route,
    envFiles.filter(({ isExample }) => !isExample),
  );
  const [, host = ""] = /^[\w:]+\/\/(?:.*@)?(?:tcp\()?([\w.-]+)/.exec(url) ?? [];
  if (route.environment !== DEVELOPMENT || !host.includes(".") || isLoopback(host)) return [];
  return [
    "Its development URL leads to another machine. If that is production, rename the target, so that it needs an approval.",
  ];
}
