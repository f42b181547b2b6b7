import { nameIn, type WithName } from "@/app/_server/input";
import { attachment, route } from "@/app/_server/respond";
import { requireTarget } from "@/lib/auth/permissions";
import { dumpSchema } from "@/lib/compare/dump-schema";

export function GET(_: Request, segment: WithName): Promise<Response> {
  return route(async (context) => {
    const target = requireTarget(context, "view", await nameIn(segment));
    const { sql } = await dumpSchema(context.project, target);
    return attachment(`${target.name}.sql`, "application/sql", Buffer.from(sql));
  });
}
