"use client";

import type { Outcome } from "@/lib/core/errors";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";

export function PasswordDialog({
  setPassword,
}: {
  setPassword(old: string, wanted: string): Promise<Outcome<void>>;
}) {
  return (
    <FormDialog
      opener={{ children: "Change password…" }}
      title="Change your password"
      description="This signs you out everywhere else."
      submitLabel="Change"
      action={({ text }) => setPassword(text("old"), text("new"))}
      result={() => <p>Your password is changed.</p>}
    >
      <Field label="Present password" name="old" type="password" autoComplete="current-password" required />
      <Field
        label="New password"
        name="new"
        type="password"
        autoComplete="new-password"
        minLength={12}
        required
      />
    </FormDialog>
  );
}
