import type { Metadata } from "next";
import { idIn, type WithId } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { resumeRollout, stopRollout } from "@/app/actions/rollout";
import { LiveRollout } from "@/components/fleet/live-rollout";
import { watchRollout } from "@/lib/rollouts/watch-rollout";

export async function generateMetadata({ params }: WithId): Promise<Metadata> {
  return { title: `Rollout ${(await params).id}` };
}

export default function RolloutPage(segment: WithId) {
  return screen(async (context) => {
    const id = await idIn(segment);
    return (
      <LiveRollout
        initial={await watchRollout(context, id)}
        stop={stopRollout.bind(null, id)}
        resume={resumeRollout.bind(null, id)}
      />
    );
  });
}
