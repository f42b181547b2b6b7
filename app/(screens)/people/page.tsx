import type { Metadata } from "next";
import { screen } from "@/app/_server/respond";
import { changeRoles, disablePerson, invitePerson, removeLink, resetPassword } from "@/app/actions/people";
import { Invitations } from "@/components/account/invitations";
import { PeopleList } from "@/components/account/people-list";
import { PageHeading } from "@/components/ui/headings";
import { listLinks } from "@/lib/accounts/links";
import { listPeople } from "@/lib/accounts/people";

export const metadata: Metadata = { title: "People" };

export default function PeoplePage() {
  return screen(async (context) => {
    const [people, links] = [await listPeople(context), await listLinks(context)];
    const { environments } = context.project;
    return (
      <>
        <PageHeading title="People" />
        <PeopleList
          people={people}
          environments={environments}
          actions={{ changeRoles, disablePerson, resetPassword }}
        />
        <Invitations links={links} environments={environments} invite={invitePerson} remove={removeLink} />
      </>
    );
  });
}
