import { quoteName } from "../quote";
import { type PostgresObject, schemaId, type Table } from "./objects";
import { type Respell, respellObject, withPrefix } from "./respell";

export interface Renaming {
  readonly sql: readonly string[];
  /** Each in the place that it had, and any new ones after them. */
  readonly objects: readonly PostgresObject[];
}

/** Renames a table or a sequence, and moves it to another schema if need be. */
export function renameRelation(
  present: PostgresObject,
  wanted: PostgresObject,
  objects: readonly PostgresObject[],
): Renaming {
  const [home, newHome] = [schemaOf(present), schemaOf(wanted)];
  const moves = home !== newHome;
  const lacksSchema = moves && !objects.some(({ id }) => id === schemaId(newHome));
  const alter = (schema: string) => `ALTER ${present.keyword} ${schema}.${quoteName(present.bareName)}`;
  const sql = [
    lacksSchema && `CREATE SCHEMA ${newHome}`,
    moves && `${alter(home)} SET SCHEMA ${newHome}`,
    present.bareName !== wanted.bareName && `${alter(newHome)} RENAME TO ${quoteName(wanted.bareName)}`,
  ];

  const followers = moves ? objects.filter((object) => followsTable(object, present)) : [];
  const paths = followers.map(({ bareName }) =>
    [home, newHome].map((schema) => `${schema}.${quoteName(bareName)}`),
  );
  const change = respelling([[present.sqlName, wanted.sqlName], ...paths]);
  const renamed = objects.map((object) => {
    const isMoved = object === present || followers.includes(object);
    if (!isMoved && !mentions(object, [present, ...followers])) return object;
    const dependsOn = object.dependsOn.map((id) =>
      isMoved && id === schemaId(home) ? schemaId(newHome) : id,
    );
    const names = object === present && { bareName: wanted.bareName, schema: (wanted as Table).schema };
    return { ...respellObject({ ...object, dependsOn }, change), ...names };
  });
  return {
    sql: sql.filter((each) => each !== false),
    objects: lacksSchema ? [...renamed, bareSchema(newHome)] : renamed,
  };
}

function schemaOf({ sqlName, bareName }: PostgresObject): string {
  return sqlName.slice(0, -quoteName(bareName).length - 1);
}

/** Indexes and owned sequences always live in their table's schema. */
function followsTable(object: PostgresObject, table: PostgresObject): boolean {
  if (object.parent !== table.id) return false;
  return object.form === "constraint"
    ? Boolean(object.index)
    : ["index", "sequence", "identity"].includes(object.form);
}

function mentions(
  { id, definition, dependsOn, uses = [] }: PostgresObject,
  subjects: readonly PostgresObject[],
): boolean {
  const texts = [id, definition, ...dependsOn, ...uses];
  return subjects.some(({ bareName }) => texts.some((text) => text.includes(bareName.replaceAll('"', '""'))));
}

/** A function may have a table's name. Only in a foreign key is a table's name followed by a parenthesis. */
function respelling(paths: readonly (readonly string[])[]): Respell {
  return (path, before, after) => {
    if (after === "(" && !before.endsWith("REFERENCES ")) return undefined;
    return paths.map(([from = "", to = ""]) => withPrefix(path, from, to)).find(Boolean);
  };
}

function bareSchema(sqlName: string): PostgresObject {
  const names = { id: schemaId(sqlName), name: sqlName, bareName: sqlName, sqlName };
  const create = `CREATE SCHEMA ${sqlName}`;
  return {
    ...names,
    form: "plain",
    kind: "schema",
    keyword: "SCHEMA",
    create,
    definition: create,
    dependsOn: [],
  };
}
