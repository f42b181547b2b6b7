import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { Suspense } from "react";
import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { TargetHeading } from "@/components/target/target-heading";
import { requireTarget, visiblePart } from "@/lib/auth/permissions";
import { describeServer } from "@/lib/config/address";
import { findFleet } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";
import { paths } from "@/lib/core/links";
import { dialectOf } from "@/lib/targets/pools";
import { readReplica } from "@/lib/targets/replica";

export async function generateMetadata(segment: WithName): Promise<Metadata> {
  return { title: await nameIn(segment) };
}

export default function TargetLayout(props: WithName & { children: ReactNode }) {
  return screen(async (context) => {
    const asked = await nameIn(props);
    if (findFleet(visiblePart(context.project, context.actor), asked))
      return <GoTo path={paths.fleet(asked)} />;
    const target = requireTarget(context, "view", asked);
    const { name, address, approvalsNeeded } = target;
    const place = `${describeServer(address)}/${address.database}`;
    return (
      <>
        <TargetHeading
          name={name}
          engine={dialectOf(target).title}
          place={place}
          approvalsNeeded={approvalsNeeded}
          fleet={target.tenant?.fleet}
        >
          <Suspense>
            <Replica target={target} />
          </Suspense>
        </TargetHeading>
        {props.children}
      </>
    );
  });
}

/** A redirect is thrown, and `screen` would take it for a problem. */
function GoTo({ path }: { path: string }): never {
  redirect(path);
}

async function Replica({ target }: { target: Target }) {
  const state = await readReplica(target);
  return state && <span className={state.isUsed ? undefined : "text-warning"}>{state.text}</span>;
}
