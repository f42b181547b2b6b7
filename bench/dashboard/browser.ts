import { spawnSync } from "node:child_process";
import { type Browser, chromium } from "@playwright/test";

const FIND_CHROMIUM = "command -v chromium-headless-shell || command -v chromium";

export async function launchBrowser(): Promise<Browser | undefined> {
  const executablePath = spawnSync("sh", ["-c", FIND_CHROMIUM], { encoding: "utf8" }).stdout.trim();
  if (!executablePath) return undefined;
  const args = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath, args });
}
