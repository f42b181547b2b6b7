import { describe, expect, test } from "vitest";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject } from "@/lib/testing/projects";

describe.each(DIALECTS)("diff and dump on %s", (dialect) => {
  const create = () => createProject(dialect, { environments: ["old", "new"] });

  test("a rename is offered, and keeps the rows once it is taken", async () => {
    const project = await create();
    await project.targets.old.execute("CREATE TABLE users (mail text)", "INSERT INTO users VALUES ('kept')");
    await project.targets.new.execute("CREATE TABLE users (email text)");

    const offered = await project.signalbox("diff app@old app@new --check");
    expect(offered).toMatchObject({ code: 3, out: expect.stringContaining("Danger: it destroys") });
    const [flag] = /--rename \S+/.exec(offered.err);
    project.write("diff.sql", (await project.signalbox(`diff app@old app@new --format sql ${flag}`)).out);
    await project.runFile("old", "diff.sql");

    expect(await project.targets.old.query("SELECT email FROM users")).toEqual([{ email: "kept" }]);
    const equal = await project.signalbox(`diff ${project.targets.old.url} app@new --format sql --check`);
    expect(equal).toMatchObject({ code: 0, out: expect.stringMatching(/^(--.*\n)+$/) });
    expect(equal.out).not.toContain(project.targets.old.address.password.reveal());
  });

  test("a dump, run by the vendor's client, gives the same schema and history", async () => {
    const project = await create();
    await project.targets.old.execute(
      "CREATE TABLE users (id int PRIMARY KEY)",
      "CREATE TABLE signalbox_migrations (version varchar(64), name varchar(255), checksum varchar(64))",
      "INSERT INTO signalbox_migrations VALUES ('1', 'users', 'abc')",
    );
    await project.signalbox("dump app@old --out db/structure.sql");
    await project.runFile("new", "db/structure.sql");

    expect((await project.signalbox("dump app@new")).out).toBe(project.read("db/structure.sql"));
    expect(await project.versions("new", "missing")).toEqual(["1"]);
  });
});
