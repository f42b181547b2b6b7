import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";
import { TEST_CACHE } from "./scripts/run.mjs";

/** With no earlier run to go by, Vitest takes a short file for a quick one, and these would run last and alone. */
const SHORT_BUT_SLOW =
  /(?:(?:postgres|mysql)\/schema-engine|several-databases|unusual-servers|contract)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId }) => (SHORT_BUT_SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["lib/**/*.test.ts"],
    globalSetup: "lib/testing/start-servers.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
    sequence: { sequencer: SlowFirst },
    // A worker loads and compiles the modules once, not once for each file.
    isolate: false,
    setupFiles: "lib/testing/start-file.ts",
    unstubEnvs: true,
    restoreMocks: true,
    env: { XDG_CACHE_HOME: TEST_CACHE },
  },
});
