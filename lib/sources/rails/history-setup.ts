import type { Statement } from "../step";
import { railsEnvironmentOf, recordEnvironment } from "./history";
import type { Studio } from "./studio";

/** Lets Rails make whichever of its own tables are missing, and returns the statements that do the same. */
export async function openHistory(studio: Studio): Promise<Statement[]> {
  const { order, copy, recorder, greeting } = studio;
  const { dialect, target, history, ledger } = order;
  const { heard } = await inOwnSchema(studio, () => recorder.insist({ do: "create_history", with: {} }));
  const created = heard
    .filter(({ sql }) => sql.startsWith("CREATE "))
    // A failed first migration may leave them behind, and the plan must still be able to run.
    .map(({ sql }) => sql.replace(/^CREATE TABLE (?!IF )/, "CREATE TABLE IF NOT EXISTS "));

  // Rails must find on its copy a history that the target itself has no table for.
  const kept = history.exists ? [] : history.entries.map(({ version }) => ({ version }));
  if (kept.length > 0)
    await recorder.insist({ do: "execute", with: { statements: [ledger.statements.insert(kept)] } });

  const metadata = await copy.pool.look((session) => dialect.catalog.locate(session, greeting.metadataTable));
  const isNew = history.entries.length === 0 || created.some((sql) => sql.includes(greeting.metadataTable));
  const environment = railsEnvironmentOf(target);
  const recorded =
    metadata.exists && isNew ? [recordEnvironment(dialect, greeting.metadataTable, environment)] : [];
  return [...created, ...recorded].map((sql) => ({ sql, role: "history" }));
}

/** Rails would take the tables of a shared schema for a new tenant's own. */
async function inOwnSchema<Result>(
  { order, recorder }: Studio,
  work: () => Promise<Result>,
): Promise<Result> {
  const { settings, extensions } = order.dialect;
  const { tenant, searchPath = [], extensionSchema } = order.target;
  if (!tenant?.schema) return work();
  const send = (statements: string[]) => recorder.insist({ do: "execute", with: { statements } });
  await send(settings.searchPath([tenant.schema]));
  const result = await work();
  await send([
    ...settings.searchPath(searchPath),
    ...(extensionSchema ? extensions.reachIn(extensionSchema) : []),
  ]);
  return result;
}
