"use client";

import { describeEnvironment } from "@/lib/accounts/grant-words";
import type { TokenEntry, TokenInput } from "@/lib/accounts/tokens";
import { EVERYWHERE, type Scope } from "@/lib/auth/rights";
import type { Outcome } from "@/lib/core/errors";
import { describeMoment, listOf } from "@/lib/core/words";
import { Empty } from "../ui/empty";
import { Field, Select } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import { Section } from "../ui/headings";
import { RevocableRow } from "./revocable-row";
import { ShownOnce } from "./shown-once";

interface TokensProps {
  readonly tokens: readonly TokenEntry[];
  readonly environments: readonly string[];
  add(input: TokenInput): Promise<Outcome<string>>;
  remove(id: number): Promise<Outcome<void>>;
}

const SCOPES: Readonly<Record<Scope, string>> = {
  read: "see statuses, plans and runs",
  plan: "also make plans and export them",
  apply: "also apply plans that the policy allows",
  override: "also apply against the policy, for an admin",
};

export function Tokens({ tokens, environments, add, remove }: TokensProps) {
  return (
    <Section title="API tokens" actions={<NewToken environments={environments} add={add} />}>
      {tokens.length === 0 && (
        <Empty title="No tokens">A token lets a pipeline plan and apply with no database password.</Empty>
      )}
      <ul className="panel divide-y divide-line empty:hidden">
        {tokens.map(({ id, name, owner, scopes, environment, expiresAt, usedAt }) => (
          <RevocableRow
            key={id}
            subject={name}
            consequence="Whatever uses it stops working at once."
            revoke={() => remove(id)}
          >
            <span className="font-medium">{name}</span>: {listOf(scopes)} in{" "}
            {describeEnvironment(environment)}
            <p className="text-muted text-xs">
              {owner} · expires {describeMoment(expiresAt)} ·{" "}
              {usedAt ? `used ${describeMoment(usedAt)}` : "never used"}
            </p>
          </RevocableRow>
        ))}
      </ul>
    </Section>
  );
}

function NewToken({ environments, add }: Pick<TokensProps, "environments" | "add">) {
  return (
    <FormDialog
      opener={{ children: "New token…", look: "primary" }}
      title="New token"
      description="It acts as you, and never does more than your roles allow. No token can approve."
      submitLabel="Make the token"
      action={({ text }) =>
        add({
          name: text("name"),
          scopes: [text("scope") as Scope],
          environment: text("environment"),
          days: Number(text("days")),
        })
      }
      result={(secret) => <ShownOnce label="Token" secret={secret} />}
    >
      <Field label="Name" name="name" placeholder="deploy pipeline" maxLength={100} required />
      <Select
        label="Scope"
        name="scope"
        options={Object.entries(SCOPES).map(([scope, text]) => [scope, `${scope}: ${text}`])}
      />
      <Select
        label="Environment"
        name="environment"
        options={[EVERYWHERE, ...environments].map((name) => [name, describeEnvironment(name)])}
      />
      <Field
        label="Days until it expires"
        name="days"
        type="number"
        min={1}
        max={366}
        defaultValue={90}
        required
      />
    </FormDialog>
  );
}
