import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cacheFolder } from "@/lib/core/cache";
import { outcomeOf } from "@/lib/core/errors";
import { RubyProcess } from "@/lib/ruby/ruby-process";
import { lacks } from "@/lib/testing/programs";
import { createFolder } from "@/lib/testing/projects";
import { loadProject } from "../load-project";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function load(yaml, files = {}) {
  const { root } = createFolder({ "config/database.yml": yaml, ...files });
  return open(root);
}

async function open(root) {
  const project = await loadProject(root);
  const targets = Object.fromEntries(project.targets.map((target) => [target.name, target]));
  const reasons = Object.fromEntries(project.skipped.map(({ target, reason }) => [target, reason]));
  return { ...project, targets, reasons };
}

describe("a database.yml with no ERB", () => {
  test("gives each database its own files, skips what is not ours, and starts no Ruby", async () => {
    const asked = vi.spyOn(RubyProcess.prototype, "ask");
    const { root, targets, reasons, databases } = await load(
      `
base: &base { adapter: postgis, host: db, username: app }
production:
  primary: { <<: *base, database: shop, schema_search_path: '"$user", Shop', variables: { statement_timeout: 5s, work_mem: ":default" } }
  primary_replica: { <<: *base, database: shop, replica: true }
  logs: { adapter: trilogy, socket: /run/my.sock, database: logs, migrations_paths: [db/logs, db/more], ssl_mode: 3 }
  vendor: { <<: *base, database: theirs, database_tasks: false }
  cache: { adapter: sqlite3, database: cache.sqlite3 }
`,
      {
        "db/schema.rb": "",
        "db/seeds.rb": "",
        "config/database_stats.yml": "production: mysql2://db/stats",
        "db_stats/migrate/.keep": "",
        "config/database_example.yml": "{",
      },
    );
    const at = (path) => join(root, path);
    expect(databases.map(({ name }) => name)).toEqual(["primary", "logs", "stats"]);
    expect(targets["primary@production"]).toMatchObject({
      address: { dialect: "postgres", host: "db", user: "app", options: { sslmode: "prefer" } },
      searchPath: ["$user", "shop"],
      variables: { statement_timeout: "5s", work_mem: null },
      approvalsNeeded: 1,
      database: {
        migrationFolders: [at("db/migrate")],
        schemaFile: at("db/schema.rb"),
        seedsFile: at("db/seeds.rb"),
      },
    });
    expect(targets["logs@production"]).toMatchObject({
      address: { dialect: "mysql", host: "/run/my.sock", options: { ssl_mode: "required" } },
      database: {
        migrationFolders: [at("db/logs"), at("db/more")],
        schemaFile: at("db/logs_structure.sql"),
        seedsFile: undefined,
      },
    });
    expect(targets["stats@production"].database).toMatchObject({
      migrationFolders: [at("db_stats/migrate")],
      schemaFile: at("db_stats/structure.sql"),
    });
    expect(reasons).toEqual({
      "primary_replica@production": expect.stringContaining("replica"),
      "vendor@production": expect.stringContaining("database_tasks"),
      "cache@production": "sqlite3 is not supported",
    });
    expect(asked).not.toHaveBeenCalled();
  });

  test("takes a url over the keys beside it, and a variable only in the current environment", async () => {
    const variables = {
      RAILS_ENV: "staging",
      DATABASE_URL: "postgres://env/first",
      LOGS_DATABASE_URL: "postgres://env/second",
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const { targets } = await load(`
shared: { adapter: postgresql, host: file, username: app }
test: { database: tests }
staging:
  primary: { database: replaced }
  logs: { database: replaced, url: "postgres:///own?port=6543" }
`);
    expect(
      Object.values(targets).map(
        ({ address: { user, host, port, database } }) => `${user}@${host}:${port}/${database}`,
      ),
    ).toEqual(["app@file:5432/tests", "app@env:5432/first", "app@file:6543/own"]);
  });

  test("lets a merge replace the keys above it, as Ruby does", async () => {
    const { targets } = await load(
      "default: &all { adapter: mysql2, host: merged }\ntest: { host: above, <<: *all, database: t }",
    );
    expect(targets["primary@test"].address.host).toBe("merged");
  });

  test("is added to by signalbox.yml, whose policies know its environments", async () => {
    const yaml = "staging: postgres://db/a\nproduction: postgres://db/b";
    const config = (name) => ({
      "signalbox.yml": `import: config/database.yml\nenvironments: { ${name}: { after: staging } }\ndatabases: { primary: { seeds: rows.yml } }`,
    });
    const { targets, root } = await load(yaml, config("production"));
    expect(targets["primary@production"]).toMatchObject({
      after: "staging",
      database: { seedsFile: join(root, "rows.yml"), format: "rails" },
    });
    expect((await outcomeOf(() => load(yaml, config("prodution")))).problem.excerpt).toContain(
      "did you mean production",
    );
  });

  test("is refused by line if it is broken, without its text", async () => {
    const { problem } = await outcomeOf(() => load('test:\n  password: "hunter2\n'));
    expect(problem.message).toMatch(/^config\/database.yml:\d: /);
    expect(problem.message).not.toContain("hunter2");
  });
});

describe("a database.yml with ERB", () => {
  const yaml = `
<% def named(name) = "#{name}_#{Rails.env}" %>
default: &default
  adapter: postgresql
  database: <%= named "shop" %>
  password: <%= ENV.fetch("SHOP_PASSWORD") { "" }.presence.to_json %>
  connect_timeout: <%= 1.minute.to_i %>
development: *default
test: *default
staging: { <<: *default, host: <%= ENV.fetch("NO_SUCH_HOST") %> }
production: { <<: *default, password: <%= Rails.application.credentials.password %> }
`;

  test("is rendered for each environment, and a fault takes out only the entry that has it", async () => {
    const { targets, reasons } = await load(yaml, { ".env": "SHOP_PASSWORD='#: é'" });
    expect(targets["primary@test"].address.database).toBe("shop_test");
    expect(targets["primary@development"].address.password.reveal()).toBe("#: é");
    expect(reasons).toEqual({
      "primary@staging": 'the Ruby at config/database.yml:10 failed: key not found: "NO_SUCH_HOST"',
      "primary@production": expect.stringMatching(/database.yml:11 needs the application: .*credentials/),
    });
  });

  test("keeps the folders of an entry that failed, and a password out of the reason", async () => {
    const { root, databases, reasons, targets } = await load(`
test:
  primary: { url: "postgres://db/<%= Rails.env.local? %>" }
  logs: { url: <%= raise "bad postgres://app:hunter2@db/logs" %>, migrations_paths: db/logs }
`);
    expect(targets["primary@test"].address.database).toBe("true");
    expect(databases[1].migrationFolders).toEqual([join(root, "db/logs")]);
    expect(reasons["logs@test"]).toContain("postgres://app:***@db/logs");
  });

  test("is cached with no secret on disk, until a variable that it reads changes", async () => {
    const { root } = createFolder({
      "config/database.yml": 'test: postgres://app:<%= ENV["SHOP_PASSWORD"] %>@db/shop',
    });
    const passwordWith = async (name, value) => {
      vi.stubEnv(name, value);
      return (await open(root)).targets["primary@test"].address.password.reveal();
    };
    const asked = vi.spyOn(RubyProcess.prototype, "ask");
    expect(await passwordWith("SHOP_PASSWORD", "planted-1")).toBe("planted-1");
    expect(await passwordWith("UNRELATED", "x")).toBe("planted-1");
    expect(asked).toHaveBeenCalledTimes(1);

    const folder = cacheFolder("database-yml");
    for (const file of readdirSync(folder)) {
      const text = readFileSync(join(folder, file), "utf8");
      expect(text + Buffer.from(JSON.parse(text).entries, "base64")).not.toContain("planted");
    }
    expect(await passwordWith("SHOP_PASSWORD", "planted-2")).toBe("planted-2");
  });

  test("is not cached on disk if it reads a file", async () => {
    const folder = createFolder({
      "config/database.yml": 'test: postgres://db/<%= Rails.root.join("name").read %>',
      name: "first",
    });
    await open(folder.root);
    folder.write("name", "second");
    vi.stubEnv("AS_ANOTHER_PROCESS", "1");
    expect((await open(folder.root)).targets["primary@test"].address.database).toBe("second");
  });

  test.skipIf(lacks("rails"))("is rendered by the application where it needs one and has one", async () => {
    const application =
      'require "rails"\nmodule Shop\nHOST = "own"\nclass Application < Rails::Application; end\nend';
    const { targets } = await load("production: postgres://<%= Shop::HOST %>/<%= Rails.env %>", {
      "config/application.rb": application,
    });
    expect(targets["primary@production"].address).toMatchObject({ host: "own", database: "production" });
  });
});
