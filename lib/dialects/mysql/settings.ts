import type { SessionSettings } from "../dialect";
import { quoteText } from "./quote";

export const settings: SessionSettings = {
  searchPath: () => [],

  async capture(session) {
    const [current] = await session.query<{ mode: string }>("SELECT @@SESSION.sql_mode AS mode");
    return [
      "SET NAMES utf8mb4",
      // Queries queue behind a statement that waits for a lock, so it must not wait for long.
      "SET SESSION lock_wait_timeout = 10",
      "SET SESSION autocommit = 1",
      `SET SESSION sql_mode = ${quoteText(current?.mode ?? "")}`,
    ];
  },
};
