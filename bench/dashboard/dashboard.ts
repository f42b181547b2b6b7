import type { Address } from "@/lib/config/address";
import { launchBrowser } from "./browser";
import { benchCrowd } from "./crowd";
import { benchFirstPaint } from "./first-paint";
import { benchScripts } from "./scripts";
import { serve } from "./site";
import { benchSmoothness } from "./smoothness";
import { largeProject, manyTargets, oneTarget, startSilentServer } from "./subjects";

export async function benchDashboard(server: Address, quick: boolean): Promise<void> {
  const browser = await launchBrowser();
  if (!browser) return console.log("Chromium is not installed, so the dashboard was not measured.");
  const silent = await startSilentServer();
  try {
    await serve(browser, await manyTargets(server, silent.port), async (many) => {
      await serve(browser, await oneTarget(server), (one) => benchFirstPaint(one, many));
      await benchCrowd(many, quick ? 15 : 60);
    });
    await serve(browser, await largeProject(server), async (site) => {
      await benchScripts(site);
      await benchSmoothness(site);
    });
  } finally {
    silent.close();
    await browser.close();
  }
}
