import type { VariableValue } from "@/lib/config/project";
import type { SessionSettings } from "../dialect";
import { quoteText } from "./quote";

const CURRENT = "SELECT @@SESSION.sql_mode AS mode, @@SESSION.default_storage_engine AS engine";

export const settings: SessionSettings = {
  searchPath: () => [],
  searchFirst: () => [],
  requireSchema: () => [],

  variables({ variables, engine }) {
    const all = Object.entries({ ...variables, ...(engine && { default_storage_engine: engine }) });
    return all.map(([name, value]) => `SET SESSION ${name} = ${literalOf(value)}`);
  },

  async capture(session) {
    const [current] = await session.query<{ mode: string; engine: string }>(CURRENT);
    const engine = current?.engine === "InnoDB" ? undefined : current?.engine;
    return [
      "SET NAMES utf8mb4",
      // Queries queue behind a statement that waits for a lock, so it must not wait for long.
      "SET SESSION lock_wait_timeout = 10",
      "SET SESSION autocommit = 1",
      `SET SESSION sql_mode = ${quoteText(current?.mode ?? "")}`,
      ...settings.variables({ engine }),
    ];
  },
};

function literalOf(value: VariableValue): string {
  if (value === null) return "DEFAULT";
  return typeof value === "string" ? quoteText(value) : String(Number(value));
}
