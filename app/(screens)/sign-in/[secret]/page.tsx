import type { Metadata } from "next";
import { currentCaller } from "@/app/_server/context";
import { enterByLink } from "@/app/actions/sign-in";
import { Doorway } from "@/components/account/doorway";
import { LinkForm } from "@/components/account/link-form";
import { ProblemBox } from "@/components/ui/problem-box";
import { oidcSettings } from "@/lib/accounts/oidc-settings";
import { openLink } from "@/lib/accounts/redeem-link";
import { outcomeOf } from "@/lib/core/errors";

export const metadata: Metadata = { title: "Welcome" };

const TITLES = {
  "first-admin": "Make the first admin",
  invitation: "Make your account",
  "new-password": "Set a new password",
  demo: "Signing in to the demo",
};

export default async function LinkPage({ params }: { params: Promise<{ secret: string }> }) {
  const { secret } = await params;
  const opened = await outcomeOf(async () => openLink((await currentCaller()).store.db, secret));
  if (opened.problem) return <ProblemBox problem={opened.problem} />;
  const { kind, email } = opened.value;
  return (
    <Doorway title={TITLES[kind]}>
      <LinkForm
        link={{ kind, email }}
        hasProvider={oidcSettings() !== undefined}
        enter={enterByLink.bind(null, secret)}
      />
    </Doorway>
  );
}
