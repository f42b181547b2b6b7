import { SetUp } from "@/components/overview/set-up";
import { Empty } from "@/components/ui/empty";
import { PageHeading } from "@/components/ui/headings";
import type { Context } from "@/lib/auth/context";
import { isAdmin } from "@/lib/auth/permissions";
import { proposeConfig } from "@/lib/server/set-up";
import { writeConfig } from "./actions/set-up";

/** The overview while there is no configuration. */
export function setUpScreen(context: Context) {
  if (!isAdmin(context.actor)) {
    return (
      <>
        <PageHeading title="Overview" />
        <Empty title="This project is not set up yet">Ask an admin to open this page.</Empty>
      </>
    );
  }
  const { discovery, text, digest } = proposeConfig(context);
  return <SetUp discovery={discovery} text={text} write={writeConfig.bind(null, digest)} />;
}
