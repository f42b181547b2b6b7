const JOURNAL_START = 1_700_000_000_000;

const stamp = (number) => `2024010100000${number}`;
const each = (migrations, filesOf) => Object.assign({}, ...migrations.map(filesOf));
const className = (name) => name.replace(/(?:^|_)(.)/g, (_, letter) => letter.toUpperCase());

export function drizzleJournal(entries) {
  const listed = entries.map(([tag, when], idx) => ({ idx, version: "7", when, tag, breakpoints: true }));
  return JSON.stringify({ version: "7", dialect: "postgresql", entries: listed });
}

/** For each format and layout: the files that its tool would have for `{ number, name, up, down }`. */
export const LAYOUTS = {
  sql: (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`${number}_${name}.sql`]: `${up};`,
      [`${number}_${name}.down.sql`]: `${down};`,
    })),
  rails: (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`${number}_${name}.rb`]: `class ${className(name)} < ActiveRecord::Migration[6.1]
        def up; execute "${up}"; end
        def down; execute "${down}"; end
      end`,
    })),
  drizzle: (migrations) => ({
    ...each(migrations, ({ number, name, up }) => ({ [`000${number}_${name}.sql`]: `${up};\n` })),
    "meta/_journal.json": drizzleJournal(
      migrations.map(({ number, name }) => [`000${number}_${name}`, JOURNAL_START + number * 1234]),
    ),
  }),
  "drizzle 1": (migrations) =>
    each(migrations, ({ number, name, up }) => ({
      [`${stamp(number)}_${name}/migration.sql`]: `${up};\n`,
      [`${stamp(number)}_${name}/snapshot.json`]: "{}",
    })),
  prisma: (migrations) => ({
    ...each(migrations, ({ number, name, up }) => ({ [`0${number}_${name}/migration.sql`]: `${up};\n` })),
    "migration_lock.toml": 'provider = "postgresql"\n',
  }),
  flyway: (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`V${number}__${name}.sql`]: `${up};\n`,
      [`U${number}__${name}.sql`]: `${down};\n`,
    })),
  "golang-migrate": (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`00000${number}_${name}.up.sql`]: `${up};\n`,
      [`00000${number}_${name}.down.sql`]: `${down};\n`,
    })),
  dbmate: (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`00${number}_${name}.sql`]: `-- migrate:up\n${up};\n\n-- migrate:down\n${down};\n`,
    })),
  goose: (migrations) =>
    each(migrations, ({ number, name, up, down }) => ({
      [`0000${number}_${name}.sql`]: `-- +goose Up\n${up};\n\n-- +goose Down\n${down};\n`,
    })),
};

/** Migrations that each make one table. */
export function creating(...tables) {
  return tables.map((table, index) => ({
    number: index + 1,
    name: `create_${table}`,
    up: `CREATE TABLE ${table} (id int PRIMARY KEY)`,
    down: `DROP TABLE ${table}`,
  }));
}

export async function statusOf(project, environment = "test") {
  const { out } = await project.signalbox(`status app@${environment} --json`);
  return JSON.parse(out).targets[0];
}

export function namesIn(migrations) {
  return migrations.map(({ name }) => name);
}

/** Runs a command that must succeed. */
export async function must(project, command) {
  const result = await project.signalbox(command);
  if (result.code !== 0)
    throw new Error(`${command} exited with ${result.code}:\n${result.out}${result.err}`);
  return result;
}

/** Those that the migrations made, without any tool's own. */
export async function tablesIn(database) {
  const schema = database.address.dialect === "mysql" ? "DATABASE()" : "'public'";
  const rows = await database.query(
    `SELECT table_name AS name FROM information_schema.tables WHERE table_schema = ${schema} ORDER BY 1`,
  );
  return rows.map(({ name }) => name).filter((name) => !/migrations|history|goose|ar_internal/.test(name));
}
