import type { Metadata } from "next";
import { screen } from "@/app/_server/respond";
import { addToken, removeToken, setPassword } from "@/app/actions/account";
import { PasswordDialog } from "@/components/account/password-dialog";
import { Tokens } from "@/components/account/tokens";
import { PageHeading } from "@/components/ui/headings";
import { describeGrants } from "@/lib/accounts/grant-words";
import { ownGrants } from "@/lib/accounts/people";
import { listTokens } from "@/lib/accounts/tokens";
import { visiblePart } from "@/lib/auth/permissions";

export const metadata: Metadata = { title: "Account" };

export default function AccountPage() {
  return screen(async (context) => (
    <>
      <PageHeading title={context.actor.name} actions={<PasswordDialog setPassword={setPassword} />}>
        You are {describeGrants(await ownGrants(context))}.
      </PageHeading>
      <Tokens
        tokens={await listTokens(context)}
        environments={visiblePart(context.project, context.actor).environments}
        add={addToken}
        remove={removeToken}
      />
    </>
  ));
}
