import { expect, test } from "vitest";
import { createDatabase } from "@/lib/testing/databases";
import { lacks, run, SIGNALBOX } from "@/lib/testing/programs";
import { createFolder, sharedScratch } from "@/lib/testing/projects";
import { addApplication, createUsers, migration, railsUrl } from "@/lib/testing/rails";

const MODELS = `
class LogRecord < ActiveRecord::Base
  self.abstract_class = true
  connects_to database: { writing: :logs }
end
class Line < LogRecord; end
class ArchiveRecord < ActiveRecord::Base
  self.abstract_class = true
  connects_to database: { writing: :archive }
end
class Box < ArchiveRecord; end`;

const scratches = lacks("mysql") ? [] : [sharedScratch("postgres"), sharedScratch("mysql")];

test.skipIf(lacks("rails") || lacks("mysql"))(
  "each database of an application is migrated alone, whatever its engine",
  async () => {
    const [primary, logs, archive] = await Promise.all(["postgres", "mysql", "postgres"].map(createDatabase));
    const folder = addApplication(createFolder());
    const entry = ({ address }, more) => ({ url: railsUrl(address), ...more });
    const production = {
      primary: entry(primary, { encoding: "unicode", variables: { statement_timeout: "9s" } }),
      logs: entry(logs, { migrations_paths: "db/logs" }),
      archive: entry(archive, { database_tasks: false }),
    };
    const config = {
      import: "config/database.yml",
      rails: { app: ".", env: { RAILS_ENV: "production" } },
      environments: { production: { approvals: 0 } },
      scratch: Object.assign({}, ...scratches),
    };
    const add = (path, files) => {
      for (const [name, text] of Object.entries(files)) folder.write(`${path}/${name}`, text);
    };
    add(".", {
      "config/database.yml": JSON.stringify({ production }),
      "signalbox.yml": JSON.stringify(config),
      "config/environment.rb": folder.read("config/environment.rb") + MODELS,
    });
    add("db/migrate", createUsers);
    add("db/logs", migration(5, "create_lines", "def up\ncreate_table :lines\nLine.create!(id: 3)\nend"));
    await archive.execute("CREATE TABLE boxes (id int)", "INSERT INTO boxes VALUES (1)");
    const env = { SIGNALBOX_STORE_URL: (await createDatabase("postgres")).url };
    const signalbox = (command) =>
      run(process.execPath, [SIGNALBOX, ...command.split(" ")], { cwd: folder.root, env });

    expect(await signalbox("apply logs@production --yes")).toMatchObject({ code: 0 });
    expect(await logs.query("SELECT id FROM `lines`")).toEqual([{ id: "3" }]);
    expect((await signalbox("status")).out).toMatch(
      /primary@production +0 applied, 1 pending\nlogs@production +1 applied, up to date/,
    );
    await signalbox("dump logs@production");
    expect([folder.has("db/logs_structure.sql"), folder.has("db/structure.sql")]).toEqual([true, false]);

    add(
      "db/migrate",
      migration(
        2,
        "empty_boxes",
        "def up\nBox.connection.execute('CREATE TABLE IF NOT EXISTS boxes (id int)')\nBox.delete_all\nend",
      ),
    );
    expect(await signalbox("apply primary@production --yes --accept all")).toMatchObject({
      code: 4,
      err: expect.stringContaining("second connection"),
    });
    expect(await archive.query("SELECT id FROM boxes")).toEqual([{ id: 1 }]);

    add("db/migrate", migration(2, "empty_boxes", "def up\nLine.delete_all\nend"));
    expect((await signalbox("apply primary@production --yes --accept all")).err).toContain(
      "may reach only one postgres database",
    );
    expect(await logs.query("SELECT id FROM `lines`")).toHaveLength(1);
  },
);
