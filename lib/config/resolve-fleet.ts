import { messageOf, usageError } from "@/lib/core/errors";
import type { TargetConfig } from "./config-shape";
import type { Fleet, SkippedTarget, Target, TenantListing } from "./project";
import { requireTemplate } from "./tenants";

export function resolveFleet(
  template: Target,
  { tenants = [], rollout }: TargetConfig,
  targets: readonly Target[],
): Fleet | SkippedTarget {
  const { canary, parallel, max_failures: maxFailures } = rollout;
  try {
    requireTemplate(template);
    return { ...template, tenants: listingOf(tenants, targets), rollout: { canary, parallel, maxFailures } };
  } catch (error) {
    return { target: template.name, reason: messageOf(error), nextStep: "Correct it in signalbox.yml." };
  }
}

function listingOf(written: NonNullable<TargetConfig["tenants"]>, targets: readonly Target[]): TenantListing {
  if (Array.isArray(written)) return { names: [...new Set(written)] };
  if ("like" in written) return written;
  const on = targets.find(({ name }) => name === written.on);
  if (on) return { query: written.query, on };
  throw usageError(
    "config_invalid",
    `its tenants are to be asked of ${written.on}, which is not a usable target.`,
  );
}
