import type { Extensions } from "../dialect";

/** MySQL has none. */
export const extensions: Extensions = {
  reachIn: () => [],
  createSchema: () => [],
  placeIn: async () => (sql) => sql,
};
