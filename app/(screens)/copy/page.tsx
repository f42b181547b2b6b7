import type { Metadata } from "next";
import { screen } from "@/app/_server/respond";
import { reviewPlan } from "@/app/actions/review-plan";
import { CopyForm } from "@/components/copy/copy-form";
import { Empty } from "@/components/ui/empty";
import { PageHeading } from "@/components/ui/headings";
import { may } from "@/lib/auth/permissions";

export const metadata: Metadata = { title: "Copy" };

export default function CopyPage() {
  return screen(async ({ actor, project }) => {
    const targets = project.targets.map(({ name }) => name).filter((name) => may(actor, "plan", name));
    return (
      <>
        <PageHeading title="Copy tables">
          From one database to another, of the same engine or not. The source is only read.
        </PageHeading>
        {targets.length > 1 ? (
          <CopyForm targets={targets} reviewPlan={reviewPlan} />
        ) : (
          <Empty title="It takes two targets">You need the role of author or operator where they are.</Empty>
        )}
      </>
    );
  });
}
