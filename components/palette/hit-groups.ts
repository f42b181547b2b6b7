import type { Found, Hit } from "@/lib/server/search";

export interface Group {
  readonly heading: string;
  readonly hits: readonly Hit[];
}

/** In the order in which they are shown. A number most likely means a plan. */
export function groupsOf(text: string, pages: readonly Hit[], found: Found | undefined): Group[] {
  const wanted = text.trim().toLowerCase();
  const targets = { heading: "Targets", hits: found?.targets ?? [] };
  const plans = { heading: "Plans", hits: found?.plans ?? [] };
  const tables = { heading: "Tables", hits: found?.tables ?? [] };
  const own = { heading: "Pages", hits: pages.filter(({ label }) => label.toLowerCase().startsWith(wanted)) };
  const isPlanNumber = /^#?\d+$/.test(wanted);
  const groups = isPlanNumber ? [plans, targets, tables] : [targets, tables, plans, own];
  return groups.filter(({ hits }) => hits.length > 0);
}
