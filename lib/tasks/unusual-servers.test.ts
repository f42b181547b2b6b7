import { describe, expect, test } from "vitest";
import { findMysqlServer, mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { createDatabase, servers } from "@/lib/testing/databases";
import { IS_MARIADB, lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";
import { migration } from "@/lib/testing/rails";
import { postgresServers, useServer } from "@/lib/testing/schema-servers";

describe.skipIf(lacks("mysql") || !IS_MARIADB)("on a MariaDB server without InnoDB", () => {
  useServer({
    name: "myisam",
    recipe: () => mysqlRecipe(findMysqlServer(), ["--innodb=OFF", "--default-storage-engine=Aria"]),
  });
  const scratch = sharedScratch("mysql");

  test("the target's engine holds for new tables and for the history", async () => {
    const old = {
      "1_create_notes.rb":
        "class CreateNotes < ActiveRecord::Migration[5.0]\ndef change = create_table(:notes)\nend",
    };
    const project = await createProject("myisam", { migrations: old, scratch });
    const { url, query } = project.targets.test;
    project.config.databases.app.targets.test = { url, engine: "MyISAM" };
    project.saveConfig();

    expect(await project.signalbox("export app@test --out out")).toMatchObject({ code: 0 });
    expect(await project.runFile("test", "out/upgrade.sql")).toMatchObject({ code: 0 });
    const engines = await query(
      "SELECT engine AS name FROM information_schema.tables WHERE table_schema = DATABASE()",
    );
    expect(engines.map(({ name }) => name)).toEqual(["MyISAM", "MyISAM", "MyISAM"]);
    expect(await project.signalbox("drift app@test --check")).toMatchObject({ code: 0 });
  });
});

describe.skipIf(lacks("postgis"))("with PostGIS on a scratch server", () => {
  const debian = postgresServers.find(({ name }) => name === "postgres15");
  useServer(debian);
  useServer({ ...debian, name: "scratch15" });

  test("geometry, point, tsvector and an ICU collation survive plan, dump and load", async () => {
    const body = `def change
      enable_extension "postgis"
      up_only { execute "CREATE COLLATION natural_order (provider = icu, locale = 'en-u-kn')" }
      create_table :places do |t|
        t.column :shape, "geometry(Polygon,4326)", index: { using: :gist }
        t.point :position
        t.tsvector :words
        t.text :name, collation: "natural_order"
      end
    end`;
    const project = await createProject("postgres15", {
      migrations: migration(1, "create_places", body),
      environments: ["first", "second"],
      scratch: { postgres: servers.scratch15 },
      database: { schema: "db/structure.sql" },
    });
    expect((await project.signalbox("apply app@first --yes")).err).toContain("Rehearsed on");
    await project.signalbox("dump app@first");
    expect(project.read("db/structure.sql")).toMatch(
      /geometry\(Polygon,4326\)[\s\S]* point[\s\S]* tsvector[\s\S]*natural_order/,
    );
    expect(await project.signalbox("load app@second")).toMatchObject({ code: 0 });
    expect(await project.signalbox("diff app@first app@second --check")).toMatchObject({ code: 0 });

    await project.signalbox("truncate app@second --yes");
    expect(
      await project.targets.second.query("SELECT srid FROM spatial_ref_sys WHERE srid = 4326"),
    ).toHaveLength(1);
  });

  test("create copies a template, or template0 for another locale", async () => {
    const project = await createProject("postgres15", { environments: ["copied", "local"] });
    const template = await createDatabase("postgres15");
    await template.execute("CREATE TABLE inherited ()");
    const { copied, local } = project.targets;
    project.config.databases.app.targets = {
      copied: { url: copied.url, template: template.name },
      local: { url: local.url, collation: "C", ctype: "C.UTF-8" },
    };
    project.saveConfig();
    for (const command of [
      "drop app@copied --yes",
      "create app@copied",
      "drop app@local --yes",
      "create app@local",
    ])
      await project.signalbox(command);
    expect(await copied.query("SELECT * FROM inherited")).toEqual([]);
    expect(await local.query("SHOW lc_ctype")).toEqual([{ lc_ctype: "C.UTF-8" }]);
  });
});
