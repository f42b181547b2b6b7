import type { NextRequest } from "next/server";
import { apiRoute } from "@/app/_server/respond";
import { requirePermission, visiblePart } from "@/lib/auth/permissions";
import { readStatuses } from "@/lib/targets/status";

export function GET({ nextUrl }: NextRequest): Promise<Response> {
  return apiRoute(async ({ project, actor }) => {
    const target = nextUrl.searchParams.get("target") ?? undefined;
    if (target) requirePermission(actor, "view", target);
    return { targets: await readStatuses(visiblePart(project, actor), target) };
  });
}
