import { applyOmissions } from "@/lib/schema/omit";
import { type Plain, type PostgresSnapshot, schemaId } from "./objects";
import { definitionOf } from "./writers";

/** A new database holds the public schema alone. PostgreSQL 15 changed who owns it and who may write in it. */
export function empty(like: PostgresSnapshot): PostgresSnapshot {
  const { omissions = {}, server, objects } = like;
  const id = schemaId("public");
  const isOpen = Number.parseInt(server.version, 10) < 15;
  const actions = isOpen ? ["USAGE", "CREATE"] : ["USAGE"];
  const schema: Plain = {
    form: "plain",
    id,
    kind: "schema",
    name: "public",
    bareName: "public",
    keyword: "SCHEMA",
    sqlName: "public",
    create: "CREATE SCHEMA public",
    // Before that it belongs to whoever ran initdb, which a snapshot cannot know.
    owner: isOpen ? objects.find((object) => object.id === id)?.owner : "pg_database_owner",
    privileges: {
      granted: actions.map((action) => ({ grantee: "PUBLIC", action, grantable: false })),
      revoked: [],
    },
    definition: "",
    dependsOn: [],
  };
  const described = { ...schema, definition: definitionOf(schema, omissions) };
  return applyOmissions({ ...like, objects: [described], notCompared: [], leftOut: [] }, omissions);
}
