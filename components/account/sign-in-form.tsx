"use client";

import type { Outcome } from "@/lib/core/errors";
import { ActionForm } from "../ui/action-form";
import { Field } from "../ui/field";

interface SignInFormProps {
  readonly next: string;
  byPassword(email: string, password: string): Promise<Outcome<void>>;
  byProvider?(next: string): Promise<Outcome<string>>;
}

/** It leaves by a whole page load, so that nothing cached for one person is shown to the next. */
export function SignInForm({ next, byPassword, byProvider }: SignInFormProps) {
  return (
    <>
      <ActionForm
        submitLabel="Sign in"
        action={({ text }) => byPassword(text("email"), text("password"))}
        onDone={() => location.assign(next)}
      >
        <Field label="Email" name="email" type="email" autoComplete="username" required />
        <Field label="Password" name="password" type="password" autoComplete="current-password" required />
      </ActionForm>
      {byProvider && (
        <ActionForm
          submitLabel="Use single sign-on"
          look="plain"
          action={() => byProvider(next)}
          onDone={(url) => location.assign(url)}
        />
      )}
    </>
  );
}
