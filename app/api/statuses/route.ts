import { route } from "@/app/_server/respond";
import { askForStatuses } from "@/lib/runs/overview-statuses";

/**
 * One line of JSON for each target, as each answers. A request for each would not do: a browser
 * has six connections to a host, and six dead servers would hold up all the rest.
 */
export function GET(): Promise<Response> {
  return route(async (context) => {
    const summaries = await askForStatuses(context);
    const { readable, writable } = new TextEncoderStream();
    const writer = writable.getWriter();
    const sent = summaries.map(async (summary) => writer.write(`${JSON.stringify(await summary)}\n`));
    // Writing fails once the browser has left, and then there is nobody to tell.
    Promise.all(sent)
      .then(() => writer.close())
      .catch(() => {});
    // no-transform keeps a proxy from holding lines back to compress them.
    return new Response(readable, {
      headers: { "content-type": "application/x-ndjson", "cache-control": "no-store, no-transform" },
    });
  });
}
