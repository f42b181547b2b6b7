// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are the tools' own variables.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { loadProject } from "@/lib/config/load-project";
import { createFolder } from "@/lib/testing/projects";
import { discover } from "./discover";
import { renderConfig } from "./render-config";
import { Repository } from "./repository";
import { walk } from "./walk";

const SQL = "CREATE TABLE users (id int);";
const SECRET = "hunter2Secret";

const prisma = (folder, datasource = 'provider = "postgresql"\n url = env("DATABASE_URL")') => ({
  [`${folder}/prisma/schema.prisma`]: `datasource db {\n ${datasource}\n}`,
  [`${folder}/prisma/migrations/20240101000000_init/migration.sql`]: SQL,
  [`${folder}/prisma/migrations/migration_lock.toml`]: 'provider = "postgresql"',
});
const drizzle = (folder) => ({
  [`${folder}/0000_init.sql`]: SQL,
  [`${folder}/meta/_journal.json`]: '{ "dialect": "postgresql", "entries": [] }',
});
const rails = (folder, yaml = "development: { adapter: postgresql, database: dev }") => ({
  [`${folder}/config/database.yml`]: yaml,
  [`${folder}/db/migrate/20240101000000_init.rb`]: "class Init < ActiveRecord::Migration[7.1]; end",
});
const golang = (folder) => ({ [`${folder}/1_init.up.sql`]: SQL, [`${folder}/1_init.down.sql`]: "" });
const GOOSE = `-- +goose Up\n${SQL}`;
const DBMATE = `-- migrate:up\n${SQL}\n-- migrate:down\n`;

/** Whatever the files are, the result must load and hold no secret. */
async function init(files, prepare = (_root) => {}) {
  const folder = createFolder(files);
  prepare(folder.root);
  const discovery = discover(folder.root);
  const text = renderConfig(discovery);
  expect(text + JSON.stringify(discovery)).not.toMatch(/hunter2/i);
  folder.write("signalbox.yml", text);
  const project = await loadProject(folder.root);
  const reasons = Object.fromEntries(discovery.leftOut.map(({ path, reason }) => [path, reason]));
  return { ...discovery, databases: {}, ...parse(text), text, project, reasons };
}

const targetsOf = (databases) =>
  Object.fromEntries(Object.entries(databases).map(([name, { targets }]) => [name, targets]));

describe("a tool's own settings", () => {
  test("Drizzle's are read without being run", async () => {
    const { databases } = await init({
      ...drizzle("shop/src/db/changes"),
      "shop/drizzle.config.ts": `
        process.exit(1);
        const { SHOP_URL } = process.env;
        const url = SHOP_URL ?? "postgres://shop:${SECRET}@localhost/shop";
        export default defineConfig({
          // out: "./old",
          out: path.join(__dirname, "src", "db/changes"),
          dialect: "postgresql",
          dbCredentials: { url },
          migrations: { table: "journal", schema: "public" },
        }) satisfies Config;`,
    });
    expect(Object.values(databases)).toEqual([
      {
        migrations: "shop/src/db/changes",
        format: "drizzle",
        history_table: "journal",
        history_schema: "public",
        targets: { development: "${SHOP_URL}" },
      },
    ]);
  });

  test("Prisma's direct URL wins, and prisma.config.ts over the schema", async () => {
    const { databases } = await init({
      ...prisma(
        "old",
        'provider = "mysql"\n // url = env("NO")\n url = env("POOL")\n directUrl = env("DIRECT")',
      ),
      ...prisma("new", 'provider = "postgresql"'),
      "new/prisma.config.ts": 'export default defineConfig({ datasource: { url: env("NEW_URL") } });',
    });
    expect(targetsOf(databases)).toEqual({
      old: { development: "${DIRECT}" },
      new: { development: "${NEW_URL}" },
    });
  });

  test("Flyway's give its folders, names and placeholders", async () => {
    const { databases } = await init({
      "bank/sql/core/M1-init.sql": SQL,
      "bank/sql/views/R-users.sql": SQL,
      "bank/flyway.conf": [
        "flyway.url=jdbc:postgresql://localhost/bank",
        "flyway.user=bank",
        "flyway.password=${BANK_PASSWORD}",
        "flyway.locations=filesystem:sql/core,\\\n  filesystem:sql\\views",
        "flyway.sqlMigrationPrefix=M\nflyway.sqlMigrationSeparator=-\nflyway.outOfOrder=true",
        `flyway.table=history\nflyway.placeholders.reader=${SECRET}`,
      ].join("\n"),
    });
    expect(Object.values(databases)).toMatchObject([
      {
        migrations: ["bank/sql/core", "bank/sql/views"],
        history_table: "history",
        flyway: {
          prefix: "M",
          separator: "-",
          out_of_order: true,
          placeholders: { reader: "${BANK_PLACEHOLDER_READER}" },
        },
        targets: { development: "postgres://bank:${BANK_PASSWORD}@localhost/bank" },
      },
    ]);
  });

  test("those of Flyway's that have no key here are reported", async () => {
    const { text } = await init({
      "sql/V1__init.sql": SQL,
      "flyway.conf": "flyway.url=jdbc:postgresql://localhost/bank\nflyway.target=3\nflyway.group=false",
    });
    expect(text).toContain("flyway.conf sets target, which was not taken over");
    expect(text).not.toContain("sets group");
  });

  test("a history table's schema is taken out of its name", async () => {
    const { databases } = await init({
      "db/migrations/1_init.sql": DBMATE,
      ".env": "DBMATE_MIGRATIONS_TABLE=meta.versions\nDATABASE_URL=postgres://localhost/shop",
    });
    expect(Object.values(databases)).toMatchObject([{ history_schema: "meta", history_table: "versions" }]);
  });

  test("the environments of flyway.toml and Spring's profiles become targets", async () => {
    const { databases } = await init({
      "bank/migrations/V1__init.sql": SQL,
      "bank/flyway.toml": `[flyway]\nlocations = ["filesystem:migrations"]
        [environments.prod]\nurl = "\${env.BANK_URL}"
        [environments.shadow]\nurl = "jdbc:postgresql://localhost/shadow"`,
      "shop/src/main/resources/db/migration/V1__init.sql": SQL,
      "shop/src/main/resources/application.yml": [
        "version: @project.version@\nspring.datasource.url: jdbc:h2:mem:shop\n---",
        "spring:\n  config.activate.on-profile: staging\n  datasource:",
        "    url: jdbc:mysql://${HOST:db}:3306/shop?useUnicode=true",
        `    username: shop\n    password: \${SHOP_PASSWORD:${SECRET}}`,
      ].join("\n"),
    });
    expect(targetsOf(databases)).toEqual({
      bank: { production: "${BANK_URL}" },
      shop: { staging: "mysql://shop:${SHOP_PASSWORD}@${HOST:-db}:3306/shop" },
    });
  });

  test("Makefiles, scripts and env files speak for the tools that have no file", async () => {
    const { databases } = await init({
      ...golang("auth/migrations"),
      "auth/Makefile": [
        "DIR ?= migrations",
        "URL = postgres://$(USER_NAME):$(PASSWORD)@localhost/auth?x-migrations-table=versions",
        "MIGRATE = migrate -path $(DIR) \\\n  -database '$(URL)'",
        "up:\n\t@$(MIGRATE) up",
      ].join("\n"),
      "blog/db/migrations/1_init.sql": DBMATE,
      "blog/package.json": '{ "scripts": { "up": "dbmate -e BLOG_URL up" } }',
      "blog/.env.example": "DBMATE_MIGRATIONS_TABLE=applied",
      "mail/schema/1_init.sql": GOOSE,
      "mail/.env": `GOOSE_DBSTRING=postgres://mail:${SECRET}@localhost/mail\nGOOSE_MIGRATION_DIR=./schema`,
    });
    expect(databases).toMatchObject({
      auth: {
        format: "golang-migrate",
        history_table: "versions",
        targets: { development: "postgres://${USER_NAME}:${PASSWORD}@localhost/auth" },
      },
      blog: { format: "dbmate", history_table: "applied", targets: { development: "${BLOG_URL}" } },
      mail: { format: "goose", targets: { development: "${GOOSE_DBSTRING}" } },
    });
  });

  test("a Rails application is imported, and two are written out", async () => {
    const one = await init(rails("apps/shop"));
    expect(one.project.targets.map(({ name }) => name)).toEqual(["primary@development"]);
    const yaml = `production: { adapter: postgresql, url: <%= ENV["BLOG_URL"] %> }`;
    const two = await init({ ...rails("apps/shop"), ...rails("apps/blog", yaml) });
    expect(targetsOf(two.databases)).toEqual({
      blog: { production: "${BLOG_URL}" },
      shop: { development: "postgres://localhost/dev" },
    });
  });
});

describe("variables", () => {
  test("two databases never share one", async () => {
    const { databases, text } = await init({
      ...prisma("apps/shop"),
      ...prisma("apps/blog"),
      ...rails("apps/old"),
    });
    expect(targetsOf(databases)).toMatchObject({
      blog: { development: "${BLOG_DATABASE_URL}" },
      shop: { development: "${SHOP_DATABASE_URL}" },
      old: {},
    });
    expect(text).toContain("DATABASE_URL is also used by blog");
  });

  test("one that means another database at the top is not used", async () => {
    const { databases } = await init({
      ...prisma("shop"),
      ".env": "DATABASE_URL=postgres://localhost/other",
      "shop/.env": "DATABASE_URL=postgres://localhost/shop",
    });
    expect(databases.shop.targets).toEqual({ development: "${SHOP_DATABASE_URL}" });
  });

  test("each environment has its own, and those that are not set are told", async () => {
    const { databases, variables } = await init({
      ...prisma("shop", 'provider = "postgresql"\n url = env("SHOP_URL")'),
      ".env": `SHOP_URL=postgres://shop:${SECRET}@localhost/shop\nTEST_SHOP_URL=postgres://localhost/test`,
      ".env.prod": `SHOP_URL=postgres://shop:${SECRET}@db.example.test/shop`,
    });
    expect(databases.shop.targets).toEqual({
      development: "${SHOP_URL}",
      test: "${TEST_SHOP_URL}",
      production: "${SHOP_PRODUCTION_DATABASE_URL}",
    });
    expect(variables.filter(({ isSet }) => !isSet)).toMatchObject([
      { name: "SHOP_PRODUCTION_DATABASE_URL", advice: "Set it to the value of SHOP_URL in .env.prod." },
    ]);
  });

  test.each([
    `postgres://shop:${SECRET}@localhost/shop`,
    `postgres://shop:1/${SECRET}?x@localhost/shop`,
    `postgres://shop:a$HUNTER2@localhost/shop`,
    `postgres://localhost/shop?user=shop&password=${SECRET}`,
    `postgres://localhost/shop?sslpassword=${SECRET}`,
    `${SECRET}:x@tcp(localhost)/shop`,
    `host=localhost password=${SECRET}`,
  ])("nothing is copied from %s", async (url) => {
    const { databases } = await init({
      ...golang("shop/migrations"),
      "shop/Makefile": `up:\n\tmigrate -path migrations -database "${url}" up`,
    });
    expect(databases.shop.targets).toEqual({ development: "${SHOP_DATABASE_URL}" });
  });

  test("a file that cannot be parsed is named, and not quoted", async () => {
    const { notes } = await init({ "sql/V1__init.sql": SQL, "flyway.toml": `password = ${SECRET}` });
    expect(notes).toEqual([expect.stringContaining("flyway.toml could not be read")]);
  });
});

describe("folders", () => {
  test("others' code, build output, ignored folders and links are passed over", async () => {
    const places = ["node_modules/x", "vendor/x", "dist", ".cache", "old", "apps/copy", "apps/shop"];
    const files = Object.assign({}, ...places.map((place) => golang(`${place}/migrations`)));
    const { databases, leftOut } = await init(
      { ...files, ".gitignore": "/old/", "apps/.gitignore": "c*" },
      (root) => symlinkSync(root, join(root, "apps/loop")),
    );
    expect([Object.keys(databases), leftOut]).toEqual([["shop"], []]);
  });

  test("a huge tree is cut off at its deepest", () => {
    const { root } = createFolder({ "a/deep/file": "", "b/file": "" });
    expect(walk(new Repository(root), 3)).toEqual({ folders: [".", "a", "b"], isComplete: false });
  });

  test("a folder for each year is one database, and a folder for each service is not", async () => {
    const { databases } = await init({
      "bank/migration/2023/V1__a.sql": SQL,
      "bank/migration/2024/V2__b.sql": SQL,
      "migrations/orders/V1__a.sql": SQL,
      "migrations/users/V1__a.sql": SQL,
      ...golang("legacy/users/migrations"),
    });
    expect(Object.entries(databases).map(([name, { migrations }]) => [name, migrations])).toEqual([
      ["bank", "bank/migration"],
      ["legacy_users", "legacy/users/migrations"],
      ["orders", "migrations/orders"],
      ["users", "migrations/users"],
    ]);
  });

  test("what cannot be used is left out, with the reason", async () => {
    const { databases, reasons } = await init({
      ...prisma("lite", 'provider = "sqlite"\n url = "file:dev.db"'),
      ...golang("ms/migrations"),
      "ms/.env": `DATABASE_URL=sqlserver://sa:${SECRET}@localhost`,
      "next/prisma/contract.prisma": "model User {}",
      "next/migrations/app/20260101T0000_init/migration.ts": "",
      "django/migrations/0001_initial.py": "",
      "db/seeds/01_users.sql": SQL,
      "supabase/migrations/20240101000000_init.sql": SQL,
      ...golang("internal/testdata/migrations"),
    });
    expect(databases).toEqual({});
    expect(reasons).toEqual({
      "lite/prisma/migrations": expect.stringContaining("SQLite is not supported"),
      "ms/migrations": expect.stringContaining("SQL Server is not supported"),
      "next/prisma/contract.prisma": expect.stringContaining("Prisma 8"),
      "next/migrations/app": expect.stringContaining("Prisma 8"),
      "django/migrations": expect.stringMatching(/0001_initial.py fits no format. Expected/),
      "db/seeds": expect.stringContaining("nothing shows that they are migrations"),
      "supabase/migrations": expect.stringContaining("Supabase"),
      "internal/testdata/migrations": expect.stringContaining("among tests"),
    });
  });

  test("one that fits two formats is a comment", async () => {
    const { databases, text } = await init({
      "shop/migrations/1_a.sql": GOOSE,
      "shop/migrations/2_b.sql": DBMATE,
    });
    expect(databases ?? {}).toEqual({});
    expect(text).toMatch(/# {3}format: (?:dbmate or goose|goose or dbmate)/);
  });

  test("hostile names stay text", async () => {
    const names = [
      "a\nimport: [x]\n",
      "b: {c} # 'd' \"e\"",
      "\u001b[31m\u2028\u202e*&!",
      "null",
      "__proto__",
    ];
    const files = Object.assign({}, ...[...names, "${HOME}"].map((name) => golang(`${name}/migrations`)));
    const { databases, project, text, reasons } = await init({
      ...files,
      [`${names[0]}/seeds/1_a.sql`]: SQL,
    });
    expect(Object.values(databases).map(({ migrations }) => migrations)).toEqual(
      names.map((name) => `${name}/migrations`).sort(),
    );
    expect(project.databases).toHaveLength(names.length);
    expect(text.replaceAll("\n", "")).toMatch(/^[ -~]+$/);
    expect(reasons["${HOME}/migrations"]).toContain("read as a variable");
  });
});
