import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { SchemaBrowser } from "@/components/schema/schema-browser";
import { requireTarget } from "@/lib/auth/permissions";

export default function SchemaPage(segment: WithName) {
  return screen(async (context) => (
    <SchemaBrowser target={requireTarget(context, "view", await nameIn(segment)).name} />
  ));
}
