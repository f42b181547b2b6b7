import type { Metadata } from "next";
import { screen } from "@/app/_server/respond";
import { InboxList } from "@/components/plan/inbox-list";
import { PageHeading } from "@/components/ui/headings";
import { readInbox } from "@/lib/approvals/inbox";

export const metadata: Metadata = { title: "Inbox" };

export default function InboxPage() {
  return screen(async (context) => (
    <>
      <PageHeading title="Inbox" />
      <InboxList items={await readInbox(context)} />
    </>
  ));
}
