import { execSync } from "node:child_process";
import { defineConfig } from "@playwright/test";
import { TEST_CACHE } from "./scripts/run.mjs";

process.env.XDG_CACHE_HOME = TEST_CACHE;

export default defineConfig({
  testDir: "e2e",
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    actionTimeout: 45_000,
    // Playwright waits for a moving element to come to rest, and a spinner keeps a core busy.
    contextOptions: { reducedMotion: "reduce" },
    screenshot: "only-on-failure",
    launchOptions: {
      // The shell takes half as much of the processor as the whole browser.
      executablePath: execSync("command -v chromium-headless-shell || command -v chromium", {
        encoding: "utf8",
      }).trim(),
      args: [
        "--disable-gpu",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    },
  },
});
