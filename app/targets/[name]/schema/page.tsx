import { nameIn, type WithName } from "@/app/_server/input";
import { SchemaBrowser } from "@/components/schema/schema-browser";

export default async function SchemaPage(segment: WithName) {
  return <SchemaBrowser target={await nameIn(segment)} />;
}
