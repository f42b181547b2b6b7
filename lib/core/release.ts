import { processWide } from "./process-wide";

type Release = () => Promise<unknown>;

const held = processWide("releases", () => new Set<Release>());

/** Registers what must be closed before the process can end, such as a pool. */
export function releaseAtEnd(release: Release): void {
  held.add(release);
}

/** Newest first, since what was opened later may rest on what was opened before. */
export async function releaseAll(): Promise<void> {
  const releases = [...held].reverse();
  held.clear();
  for (const release of releases) await release().catch(() => {});
}
