import { describe, it } from "vitest";
import { diffCases, useDiffCases } from "@/lib/testing/diff-cases";
import { choices, render } from "@/lib/testing/random-mysql";
import { checkRoundTrips } from "@/lib/testing/random-schemas";
import { isAvailable, mysqlServers, useServer } from "@/lib/testing/schema-servers";

for (const server of mysqlServers) {
  describe.skipIf(!isAvailable(server))(server.title, () => {
    useServer(server);
    const runDiffCase = useDiffCases(server.name);

    for (const diffCase of diffCases("mysql")) {
      it(diffCase.name, ({ skip }) => runDiffCase(diffCase, skip));
    }

    it("takes a random schema to another and back, and keeps its rows", () =>
      checkRoundTrips(server.name, choices, render));
  });
}
