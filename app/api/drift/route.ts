import { jsonRoute } from "@/app/_server/respond";
import { listDriftSummaries } from "@/lib/drift/stored-check";

export function GET(): Promise<Response> {
  return jsonRoute(async (context) => listDriftSummaries(context));
}
