import { quoteName } from "../quote";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  someOf,
  standsAlone,
} from "./catalog";

const DICTIONARIES = `
  SELECT ${addressOf("d")},
         n.nspname AS schema,
         d.dictname AS name,
         pg_get_userbyid(d.dictowner) AS owner,
         concat_ws(', ', format('TEMPLATE = %s.%I', t.tmplnamespace::regnamespace, t.tmplname), d.dictinitoption) AS options
  FROM pg_ts_dict d
  ${inSchema("d.dictnamespace")}
  JOIN pg_ts_template t ON t.oid = d.dicttemplate
  WHERE ${standsAlone("d")}
  ORDER BY n.nspname, d.dictname`;

const CONFIGURATIONS = `
  SELECT ${addressOf("c")},
         n.nspname AS schema,
         c.cfgname AS name,
         pg_get_userbyid(c.cfgowner) AS owner,
         format('PARSER = %s.%I', p.prsnamespace::regnamespace, p.prsname) AS options,
         (
           SELECT json_agg(json_build_array(token.alias, mapped.dictionaries) ORDER BY token.tokid)
           FROM ts_token_type(c.cfgparser) token
           CROSS JOIN LATERAL (
             SELECT string_agg(mapdict::regdictionary::text, ', ' ORDER BY mapseqno) AS dictionaries
             FROM pg_ts_config_map
             WHERE mapcfg = c.oid AND maptokentype = token.tokid
           ) mapped
           WHERE mapped.dictionaries IS NOT NULL
         ) AS mappings
  FROM pg_ts_config c
  ${inSchema("c.cfgnamespace")}
  JOIN pg_ts_parser p ON p.oid = c.cfgparser
  WHERE ${standsAlone("c")}
  ORDER BY n.nspname, c.cfgname`;

interface TextSearchRow extends NamedRow {
  readonly options: string;
  readonly mappings?: [token: string, dictionaries: string][] | null;
}

export async function readTextSearch({ session }: Catalog): Promise<Found[]> {
  const [dictionaries, configurations] = await Promise.all([
    session.query<TextSearchRow>(DICTIONARIES),
    session.query<TextSearchRow>(CONFIGURATIONS),
  ]);
  return [
    ...dictionaries.map((row) => toObject("TEXT SEARCH DICTIONARY", row)),
    ...configurations.map((row) => toObject("TEXT SEARCH CONFIGURATION", row)),
  ];
}

function toObject(keyword: string, row: TextSearchRow): Found {
  const names = inSchemaAs(keyword.toLowerCase(), keyword, row);
  const mappings = (row.mappings ?? []).map(([token, dictionaries]) => ({
    key: token,
    set: `ADD MAPPING FOR ${quoteName(token)} WITH ${dictionaries}`,
    change: `ALTER MAPPING FOR ${quoteName(token)} WITH ${dictionaries}`,
    reset: `DROP MAPPING FOR ${quoteName(token)}`,
  }));
  const create = `CREATE ${keyword} ${names.sqlName} (${row.options})`;
  return { ...names, form: "plain", create, settings: someOf(mappings) };
}
