import type { Metadata } from "next";
import type { ReactNode } from "react";
import { nameIn, type WithName } from "@/app/_server/input";
import { currentProject } from "@/app/_server/project";
import { screen } from "@/app/_server/respond";
import { TargetHeading } from "@/components/target/target-heading";
import { describeServer } from "@/lib/config/address";
import { findTarget } from "@/lib/config/find-target";
import { dialectOf } from "@/lib/targets/pools";

export async function generateMetadata(segment: WithName): Promise<Metadata> {
  return { title: await nameIn(segment) };
}

export default function TargetLayout(props: WithName & { children: ReactNode }) {
  return screen(async () => {
    const target = findTarget(currentProject(), await nameIn(props));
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
