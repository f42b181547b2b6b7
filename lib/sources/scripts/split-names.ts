import { groupBy } from "@/lib/core/group-by";
import { canonicalVersion, type MigrationName } from "../migration";

/**
 * For a tool that knows a migration by its whole name, such as `20240101120000_add_orders`. The number is the
 * version, unless there is none or another name has it too: the whole name is the version then.
 */
export function splitNames(wholeNames: readonly string[]): (whole: string) => MigrationName {
  const byNumber = groupBy(new Set(wholeNames), (whole) => [partsOf(whole).version]);
  return (whole) => {
    const parts = partsOf(whole);
    const isShared = byNumber.get(parts.version)?.some((other) => other !== whole);
    return isShared ? { version: canonicalVersion(whole), name: "" } : parts;
  };
}

function partsOf(whole: string): MigrationName {
  const [, version = whole, name = ""] = /^(\d+)_(.*)$/s.exec(whole) ?? [];
  return { version: canonicalVersion(version), name };
}
