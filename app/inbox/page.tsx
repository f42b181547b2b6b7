import type { Metadata } from "next";
import { InboxList } from "@/components/plan/inbox-list";
import { PageHeading } from "@/components/ui/headings";
import { readInbox } from "@/lib/approvals/inbox";
import { screen } from "../_server/respond";

export const metadata: Metadata = { title: "Inbox" };

export default function InboxPage() {
  return screen(async (context) => (
    <>
      <PageHeading title="Inbox" />
      <InboxList items={await readInbox(context)} />
    </>
  ));
}
