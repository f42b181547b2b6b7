import type { Statement } from "../step";
import { railsEnvironmentOf, recordEnvironment, writeHistory } from "./history";
import type { Studio } from "./studio";

/** Lets Rails make whichever of its own tables are missing, and returns the statements that do the same. */
export async function openHistory({ order, copy, recorder, greeting }: Studio): Promise<Statement[]> {
  const { dialect, target, history } = order;
  const { heard } = await recorder.insist({ do: "create_history", with: {} });
  const created = heard
    .filter(({ sql }) => sql.startsWith("CREATE "))
    // A failed first migration may leave them behind, and the plan must still be able to run.
    .map(({ sql }) => sql.replace(/^CREATE TABLE (?!IF )/, "CREATE TABLE IF NOT EXISTS "));

  // Rails must find on its copy a history that the target itself has no table for.
  const kept = history.exists ? [] : writeHistory(dialect, history.sqlName, history.entries);
  if (kept.length > 0) await recorder.insist({ do: "execute", with: { statements: kept } });

  const metadata = await copy.pool.look((session) => dialect.catalog.locate(session, greeting.metadataTable));
  const isNew = history.entries.length === 0 || created.some((sql) => sql.includes(greeting.metadataTable));
  const environment = railsEnvironmentOf(target);
  const recorded =
    metadata.exists && isNew ? [recordEnvironment(dialect, greeting.metadataTable, environment)] : [];
  return [...created, ...recorded].map((sql) => ({ sql, role: "history" }));
}
