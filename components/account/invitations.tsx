"use client";

import { describeGrants } from "@/lib/accounts/grant-words";
import type { Link } from "@/lib/accounts/links";
import type { Grant } from "@/lib/auth/rights";
import type { Outcome } from "@/lib/core/errors";
import { describeMoment } from "@/lib/core/words";
import { Empty } from "../ui/empty";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import { Section } from "../ui/headings";
import { RevocableRow } from "./revocable-row";
import { grantsIn, RoleGrid } from "./role-grid";
import { ShownOnce } from "./shown-once";

interface InvitationsProps {
  readonly links: readonly Omit<Link, "hash">[];
  readonly environments: readonly string[];
  invite(email: string, grants: Grant[]): Promise<Outcome<string>>;
  remove(id: number): Promise<Outcome<void>>;
}

export function Invitations({ links, environments, invite, remove }: InvitationsProps) {
  const inviting = (
    <FormDialog
      opener={{ children: "Invite…", look: "primary" }}
      title="Invite someone"
      description="You get a link to pass on. It works once, for a week."
      submitLabel="Make the link"
      action={(filled) => invite(filled.text("email"), grantsIn(filled))}
      result={(link) => <ShownOnce label="Link" secret={link} />}
    >
      <Field label="Email" name="email" type="email" required />
      <RoleGrid environments={environments} />
    </FormDialog>
  );
  return (
    <Section title="Unused links" actions={inviting}>
      {links.length === 0 && <Empty title="None">Nobody can make an account without an invitation.</Empty>}
      <ul className="panel divide-y divide-line empty:hidden">
        {links.map(({ id, kind, email, grants, expiresAt }) => (
          <RevocableRow key={id} subject={`the link for ${email}`} revoke={() => remove(id)}>
            {email},{" "}
            {kind === "invitation" ? `invited as ${describeGrants(grants)}` : "to set a new password"}
            <p className="text-muted text-xs">expires {describeMoment(expiresAt)}</p>
          </RevocableRow>
        ))}
      </ul>
    </Section>
  );
}
