"use client";

import { describeGrant } from "@/lib/accounts/grant-words";
import type { Person } from "@/lib/accounts/people";
import type { Grant } from "@/lib/auth/rights";
import type { Outcome } from "@/lib/core/errors";
import { FormDialog } from "../ui/form-dialog";
import { Badge } from "../ui/tone";
import { grantsIn, RoleGrid } from "./role-grid";
import { ShownOnce } from "./shown-once";

interface PeopleListProps {
  readonly people: readonly Person[];
  readonly environments: readonly string[];
  readonly actions: {
    changeRoles(id: string, grants: Grant[]): Promise<Outcome<void>>;
    disablePerson(id: string, isDisabled: boolean): Promise<Outcome<void>>;
    resetPassword(email: string): Promise<Outcome<string>>;
  };
}

export function PeopleList({ people, ...rest }: PeopleListProps) {
  return (
    <ul aria-label="People" className="panel divide-y divide-line">
      {people.map((person) => (
        <li key={person.id} className="flex flex-wrap items-center gap-x-3 gap-y-1 px-4 py-2">
          <p className="wrap-anywhere w-64 max-w-full font-medium">
            {person.name}
            <span className="block font-normal text-muted text-xs">{person.email}</span>
          </p>
          <p className="flex flex-1 flex-wrap gap-1">
            {person.isDisabled && <Badge tone="danger">disabled</Badge>}
            {person.grants.map(describeGrant).map((text) => (
              <Badge key={text}>{text}</Badge>
            ))}
          </p>
          <PersonActions person={person} {...rest} />
        </li>
      ))}
    </ul>
  );
}

function PersonActions({
  person,
  environments,
  actions,
}: Omit<PeopleListProps, "people"> & { person: Person }) {
  const { id, email, isDisabled, grants } = person;
  const opener = (text: string) =>
    ({ children: `${text}…`, look: "quiet", "aria-label": `${text}: ${email}` }) as const;
  const toggle = isDisabled ? "Enable" : "Disable";
  return (
    <div className="flex flex-wrap">
      <FormDialog
        opener={opener("Roles")}
        title={`Roles of ${email}`}
        submitLabel="Save"
        action={(filled) => actions.changeRoles(id, grantsIn(filled))}
      >
        <RoleGrid environments={environments} held={grants} />
      </FormDialog>
      <FormDialog
        opener={opener("New password")}
        title={`A new password for ${email}`}
        description="You get a link to pass on. It works once, for a day, and whoever has it can take the account."
        submitLabel="Make the link"
        action={() => actions.resetPassword(email)}
        result={(link) => <ShownOnce label="Link" secret={link} />}
      />
      <FormDialog
        opener={opener(toggle)}
        title={`${toggle} ${email}?`}
        description="A disabled account cannot sign in, and its tokens and its approvals of open plans do not count."
        submitLabel={toggle}
        look={isDisabled ? "primary" : "danger"}
        action={() => actions.disablePerson(id, !isDisabled)}
      />
    </div>
  );
}
