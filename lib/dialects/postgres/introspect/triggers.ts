import type { Setting } from "../ddl/objects";
import { quoteName } from "../quote";
import { addressOf, type Catalog, FIRST_USER_OID, type Found, onTableAs, toParts } from "./catalog";
import { settle } from "./settle";

// A trigger with a parent is the server's own copy, for one partition, of a trigger that is read here.
const TRIGGERS = `
  SELECT t.tgrelid AS relation,
         ${addressOf("t")},
         t.tgname AS name,
         t.tgenabled AS firing,
         pg_get_triggerdef(t.oid) AS definition
  FROM pg_trigger t
  WHERE NOT t.tgisinternal AND t.tgparentid = 0
  ORDER BY t.tgname`;

const RULES = `
  SELECT r.ev_class AS relation,
         ${addressOf("r")},
         r.rulename AS name,
         r.ev_enabled AS firing,
         pg_get_ruledef(r.oid) AS definition
  FROM pg_rewrite r
  WHERE r.oid >= ${FIRST_USER_OID} AND r.rulename <> '_RETURN'
  ORDER BY r.rulename`;

interface ReactionRow {
  readonly relation: number;
  readonly address: string;
  readonly name: string;
  readonly firing: string;
  readonly definition: string;
}

const FIRINGS: Readonly<Record<string, string>> = { D: "DISABLE", R: "ENABLE REPLICA", A: "ENABLE ALWAYS" };

export function readTriggers(catalog: Catalog): Promise<Found[]> {
  return readReactions(catalog, "TRIGGER", TRIGGERS);
}

export function readRules(catalog: Catalog): Promise<Found[]> {
  return readReactions(catalog, "RULE", RULES);
}

async function readReactions(catalog: Catalog, keyword: string, sql: string): Promise<Found[]> {
  const rows = await catalog.session.query<ReactionRow>(sql);
  return toParts(catalog, rows, (row, table) => ({
    ...onTableAs(keyword, table, row),
    form: "plain",
    create: settle(row.definition).replace(/;$/, ""),
    settings: firingOf(`${keyword} ${quoteName(row.name)}`, row.firing),
  }));
}

function firingOf(subject: string, letter: string): Setting[] | undefined {
  const firing = FIRINGS[letter];
  if (!firing) return undefined;
  return [{ key: "firing", set: `${firing} ${subject}`, reset: `ENABLE ${subject}`, onTable: true }];
}
