import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { revealUrl } from "@/lib/config/address";
import { loadProject } from "@/lib/config/load-project";
import { releaseAll } from "@/lib/core/release";
import { dialects } from "@/lib/dialects/dialects";
import { accountFor, handOver } from "@/lib/embedded/account";
import { findInstalledPostgres } from "@/lib/embedded/postgres-binaries";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";
import { eventually } from "@/lib/testing/worker";
import { administer } from "./administer";
import { lookAtReplica, readReplica } from "./replica";

const bin = findInstalledPostgres(15);
const recipe = () => postgresRecipe({ durable: false, binaries: () => bin });
const on = (address, sql) =>
  administer(dialects.postgres, { name: "test", address }, (session) => session.query(sql));

async function start(own) {
  const server = await startTemporaryServer(own);
  onTestFinished(server.release);
  return server;
}

/** A server that streams from the primary. */
function replicaOf({ host, port, user, password }) {
  return {
    ...recipe(),
    address: (ownPort) => recipe().address(ownPort, password),
    async initialise(folder) {
      const account = accountFor(folder);
      handOver(folder, account);
      const args = [
        "-h",
        host,
        "-p",
        port,
        "-U",
        user,
        "-D",
        join(folder, "data"),
        "-R",
        "-c",
        "fast",
        "--no-sync",
      ];
      execFileSync(join(bin, "pg_basebackup"), args, { env: { PGPASSWORD: password.reveal() }, ...account });
    },
  };
}

test.skipIf(lacks("postgres15"))(
  "reads go to a streaming replica only while it keeps up, and no run ever does",
  async () => {
    const primary = await start(recipe());
    const replica = await start(replicaOf(primary.address));
    const project = await createProject("postgres", {
      migrations: { "1_a.sql": "CREATE TABLE a ();" },
      scratch: sharedScratch("postgres"),
    });
    project.config.databases.app.targets = {
      test: { url: revealUrl(primary.address), replica: revealUrl(replica.address), max_lag: "1s" },
      mistaken: revealUrl(replica.address),
    };
    project.saveConfig();
    onTestFinished(releaseAll);
    const [target] = (await loadProject(project.root)).targets;
    const isOnReplica = () =>
      lookAtReplica(
        target,
        async (session) => (await session.query("SELECT pg_is_in_recovery() AS it"))[0].it,
      );

    await eventually(async () => expect(await isOnReplica()).toBe(true));
    expect(await project.signalbox("apply app@mistaken --yes")).toMatchObject({
      code: 4,
      err: expect.stringContaining("read_only"),
    });

    await on(primary.address, "CREATE TABLE replayed ()");
    await eventually(() => on(replica.address, "TABLE replayed"));
    await on(replica.address, "SELECT pg_wal_replay_pause()");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({ code: 0 });
    await eventually(async () => expect(await isOnReplica()).toBe(false));
    expect((await project.signalbox("status app@test")).out).toMatch(
      /1 applied, up to date. The replica is [\d.]+ s behind, and is not used/,
    );

    await on(replica.address, "SELECT pg_wal_replay_resume()");
    await eventually(async () =>
      expect(await readReplica(target)).toMatchObject({ isUsed: true, lagSeconds: 0 }),
    );
    await replica.release();
    expect(await isOnReplica()).toBe(false);
  },
);

test.skipIf(lacks("postgres15"))("TLS is used and checked as sslmode says", async () => {
  const plain = recipe();
  const project = await createProject("postgres", {});
  const certify = (name) => {
    const [key, certificate] = [`${name}.key`, `${name}.crt`].map((file) => join(project.root, file));
    const args = [
      "req",
      "-x509",
      "-newkey",
      "rsa:2048",
      "-nodes",
      "-subj",
      "/CN=localhost",
      "-keyout",
      key,
      "-out",
      certificate,
    ];
    execFileSync("openssl", args, { stdio: "ignore" });
    return certificate;
  };
  const [own, foreign] = [certify("server"), certify("other")];
  const { address } = await start({
    ...plain,
    async initialise(folder, password) {
      await plain.initialise(folder, password);
      for (const file of ["server.key", "server.crt"]) {
        copyFileSync(join(project.root, file), join(folder, "data", file));
        chmodSync(join(folder, "data", file), 0o600);
        handOver(join(folder, "data", file), accountFor(folder));
      }
    },
    serve: (folder, port) => ({
      ...plain.serve(folder, port),
      args: [...plain.serve(folder, port).args, "-c", "ssl=on"],
    }),
  });
  const usesTls = (options, host = "127.0.0.1") =>
    on({ ...address, host, options }, "SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()").then(
      ([{ ssl }]) => ssl,
      () => "refused",
    );

  expect(await usesTls({ sslmode: "disable" })).toBe(false);
  for (const sslmode of ["prefer", "require"]) expect(await usesTls({ sslmode })).toBe(true);
  expect(await usesTls({ sslmode: "verify-ca", sslrootcert: own })).toBe(true);
  expect(await usesTls({ sslmode: "verify-ca", sslrootcert: foreign })).toBe("refused");
  expect(await usesTls({ sslmode: "verify-full", sslrootcert: own })).toBe("refused");
  expect(await usesTls({ sslmode: "verify-full", sslrootcert: own }, "localhost")).toBe(true);
});
