import type { DialectName } from "@/lib/core/dialect-name";

/** The variable by which examples/signalbox.yml finds each server. */
export const SERVER_VARIABLES: Readonly<Record<DialectName, string>> = {
  postgres: "POSTGRES_URL",
  mysql: "MYSQL_URL",
};

/** The last migration that a target has. Those not listed have them all. */
export const STOPS_AT: Readonly<Record<string, string>> = {
  "shop@development": "5",
  "shop@staging": "3",
  "shop@production": "3",
  "billing@production": "2",
  "forum@staging": "2",
  "forum@production": "2",
};

/** Brought up to date by a plan and a run, so that the dashboard has one of each to show. */
export const RUN_ON = "shop@development";

/** What was changed by hand, behind the migrations' back. */
export const DRIFT: Readonly<Record<string, string>> = {
  "shop@production": "CREATE INDEX orders_placed_at_hotfix ON orders (placed_at)",
};
