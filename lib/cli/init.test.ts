import { expect, test } from "vitest";
import { runWarm } from "@/lib/testing/commands";
import { createFolder } from "@/lib/testing/projects";

function projectWith(files) {
  const folder = createFolder(files);
  return { ...folder, signalbox: (command) => runWarm(command.split(" "), { cwd: folder.root, env: {} }) };
}

test("init writes a file that loads, and replaces one only when forced", async () => {
  const { signalbox, has, read, write } = projectWith({
    "shop/migrations/V1__init.sql": "SELECT 1;",
    ".env": "SHOP_URL=postgres://shop:hunter2Secret@localhost/shop",
  });
  expect((await signalbox("status")).err).toContain("signalbox init");
  const dry = await signalbox("init --dry-run");
  expect(has("signalbox.yml")).toBe(false);

  expect(await signalbox("init")).toMatchObject({
    code: 0,
    out: expect.stringContaining("Wrote signalbox.yml"),
  });
  expect(read("signalbox.yml")).toBe(dry.out);
  expect((await signalbox("config")).out).toMatch(/shop@development +postgres/);

  write("signalbox.yml", "# mine");
  expect(await signalbox("init")).toMatchObject({ code: 2, err: expect.stringContaining("--force") });
  expect(read("signalbox.yml")).toBe("# mine");
  const forced = await signalbox("init --force --json");
  expect(JSON.parse(forced.out)).toMatchObject({
    written: true,
    databases: [{ name: "shop", format: "flyway" }],
  });
  expect(forced.out + forced.err).not.toContain("hunter2");
});

test("init writes nothing where nothing can be used, and says why", async () => {
  const { signalbox, has } = projectWith({ "schema.prisma": 'datasource db {\n provider = "sqlite"\n}' });
  expect(await signalbox("init")).toMatchObject({
    code: 2,
    err: expect.stringMatching(/SQLite is not supported.*nothing_found/s),
  });
  expect(has("signalbox.yml")).toBe(false);
});
