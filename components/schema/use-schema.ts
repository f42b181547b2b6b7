import { useQuery } from "@tanstack/react-query";
import type { BrowsedSchema } from "@/lib/compare/browse-schema";
import { paths } from "@/lib/core/links";
import { fetchValue } from "../shell/fetch-value";

export function useSchema(target: string) {
  return useQuery({
    queryKey: ["schema", target],
    queryFn: ({ signal }) => fetchValue<BrowsedSchema>(`/api${paths.target(target)}/schema`, signal),
  });
}
