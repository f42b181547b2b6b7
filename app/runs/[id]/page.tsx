import type { Metadata } from "next";
import { idIn, pageNumber, type SearchParams, type WithId } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { LiveRun } from "@/components/run/live-run";
import { watchRun } from "@/lib/runs/watch-run";

export async function generateMetadata({ params }: WithId): Promise<Metadata> {
  return { title: `Run ${(await params).id}` };
}

export default function RunPage(props: WithId & { searchParams: SearchParams }) {
  return screen(async (context) => {
    const page = pageNumber.parse((await props.searchParams).page);
    return <LiveRun initial={await watchRun(context, await idIn(props), page)} page={page} />;
  });
}
