import type { ServerVersion } from "@/lib/schema/snapshot";

export function describeVersion({ flavour, version }: ServerVersion): string {
  return `${flavour} ${version}`;
}

/** Servers of one release series print the same object the same way. */
export function printsAlike(left: ServerVersion, right: ServerVersion): boolean {
  return seriesOf(left) === seriesOf(right);
}

function seriesOf({ flavour, version }: ServerVersion): string {
  const significant = flavour === "PostgreSQL" ? 1 : 2;
  return `${flavour} ${version.split(".").slice(0, significant).join(".")}`;
}
