import { describe, expect, test } from "vitest";
import { lacks, runWithClient } from "@/lib/testing/programs";
import { createProject } from "@/lib/testing/projects";

describe.skipIf(lacks("mysql"))("comments in stored programs", () => {
  test("survive no trip through the client, and make no difference", async () => {
    const project = await createProject("mysql", { environments: ["driver", "client"] });
    await project.targets.driver.execute(
      "CREATE PROCEDURE short() SELECT 1 -- the end",
      "CREATE PROCEDURE longer() BEGIN\n  # why\n  SELECT/* a */'-- kept', /* b */ 2; -- how\n\n  /* so */ DO 3;\nEND",
    );
    const { out } = await project.signalbox("dump app@driver");
    expect(await runWithClient(project.targets.client.address, out)).toMatchObject({ code: 0 });
    expect((await project.signalbox("diff app@driver app@client")).out).toContain("the same schema");

    await project.targets.client.execute(
      "DROP PROCEDURE short",
      "CREATE PROCEDURE short() SELECT 1, '-- the end'",
    );
    expect((await project.signalbox("diff app@driver app@client --check")).code).toBe(3);
  });
});
