import { defineConfig } from "vitest/config";
import { TEST_CACHE } from "./scripts/run.mjs";

export default defineConfig({
  resolve: { alias: { "@": import.meta.dirname } },
  test: {
    include: ["lib/**/*.test.ts"],
    globalSetup: "lib/testing/start-servers.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 3,
    env: { XDG_CACHE_HOME: TEST_CACHE },
  },
});
