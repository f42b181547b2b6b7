import { describe, expect, test } from "vitest";
import { createDatabase } from "@/lib/testing/databases";
import { isAvailable, mysqlServers, useServer } from "@/lib/testing/schema-servers";
import { driver } from "./driver";

const server = mysqlServers.find(({ title }) => title === "MySQL 8.4");

describe.skipIf(!server || !isAvailable(server))(
  "MySQL 8, which has not yet seen the account's password",
  () => {
    useServer(server ?? {});

    /** Whether the session that these options give is encrypted. */
    async function isEncryptedWith(options) {
      const { address, execute } = await createDatabase(server.name);
      // This empties the server's cache of passwords, as a restart does.
      await execute("FLUSH PRIVILEGES");
      const session = await driver.connect({ ...address, options });
      const [{ Value }] = await session.query("SHOW SESSION STATUS LIKE 'Ssl_cipher'").finally(session.close);
      return Value !== "";
    }

    test("is given it over TLS, or under its key where the URL allows that", async () => {
      expect(await isEncryptedWith({})).toBe(true);
      expect(await isEncryptedWith({ "get-server-public-key": "true" })).toBe(false);
    });

    test("is not given it where the URL rules out both", async () => {
      await expect(isEncryptedWith({ "ssl-mode": "disabled" })).rejects.toThrow(
        "server-public-key-path=FILE",
      );
    });
  },
);
