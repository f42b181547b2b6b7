import type { Metadata } from "next";
import { eventFilter } from "@/app/_server/activity-query";
import type { SearchParams } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { EventFilterForm } from "@/components/activity/event-filter-form";
import { EventList } from "@/components/activity/event-list";
import { LinkButton } from "@/components/ui/button";
import { PageHeading } from "@/components/ui/headings";
import { ACTIONS } from "@/lib/audit/event";
import { searchEvents } from "@/lib/audit/search";
import { visiblePart } from "@/lib/auth/permissions";
import { targetNames } from "@/lib/config/find-target";
import { queryOf } from "@/lib/core/links";

export const metadata: Metadata = { title: "Activity" };

const AT_A_TIME = 100;

export default function ActivityPage({ searchParams }: { searchParams: SearchParams }) {
  return screen(async (context) => {
    const filter = eventFilter.parse(await searchParams);
    const events = await searchEvents(context, filter, AT_A_TIME);
    const targets = targetNames(visiblePart(context.project, context.actor));
    const exports = ["csv", "json"].map((format) => (
      <a
        key={format}
        href={`/api/activity?${queryOf({ ...filter, before: undefined, format })}`}
        download
        className="link ml-3"
      >
        Export {format.toUpperCase()}
      </a>
    ));
    return (
      <>
        <PageHeading title="Activity" actions={<p className="py-1">{exports}</p>} />
        <EventFilterForm key={queryOf(filter)} filter={filter} targets={targets} actions={ACTIONS} />
        <EventList events={events} />
        {events.length === AT_A_TIME && (
          <LinkButton href={`?${queryOf({ ...filter, before: events.at(-1)?.id })}`}>Older</LinkButton>
        )}
      </>
    );
  });
}
