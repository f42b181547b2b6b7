import type { Metadata } from "next";
import type { ReactNode } from "react";
import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { TargetHeading } from "@/components/target/target-heading";
import { requireTarget } from "@/lib/auth/permissions";
import { describeServer } from "@/lib/config/address";
import { dialectOf } from "@/lib/targets/pools";

export async function generateMetadata(segment: WithName): Promise<Metadata> {
  return { title: await nameIn(segment) };
}

export default function TargetLayout(props: WithName & { children: ReactNode }) {
  return screen(async (context) => {
    const target = requireTarget(context, "view", await nameIn(props));
    const { name, address, approvalsNeeded } = target;
    const place = `${describeServer(address)}/${address.database}`;
    return (
      <>
        <TargetHeading
          name={name}
          engine={dialectOf(target).title}
          place={place}
          approvalsNeeded={approvalsNeeded}
        />
        {props.children}
      </>
    );
  });
}
