import type { Metadata } from "next";
import type { SearchParams } from "@/app/_server/input";
import { enterByPassword, enterByProvider } from "@/app/actions/sign-in";
import { Doorway } from "@/components/account/doorway";
import { SignInForm } from "@/components/account/sign-in-form";
import { Notice } from "@/components/ui/tone";
import { oidcSettings } from "@/lib/accounts/oidc-settings";
import { localPath } from "@/lib/core/links";

export const metadata: Metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: { searchParams: SearchParams }) {
  const { next, error } = await searchParams;
  return (
    <Doorway title="Sign in">
      {error && (
        <Notice tone="warning">
          Single sign-on did not let you in. It works for an enabled account that was made from an invitation,
          and whose email address the provider has verified.
        </Notice>
      )}
      <SignInForm
        next={localPath(next?.toString())}
        byPassword={enterByPassword}
        byProvider={oidcSettings() && enterByProvider}
      />
      <p className="text-muted">
        No account? Ask an admin for an invitation. On a first start and in the demo, Signalbox prints links
        in its terminal.
      </p>
    </Doorway>
  );
}
