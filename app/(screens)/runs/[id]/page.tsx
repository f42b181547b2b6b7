import type { Metadata } from "next";
import { idIn, pageNumber, type SearchParams, type WithId } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { cancel, mark, resume } from "@/app/actions/run";
import { LiveRun } from "@/components/run/live-run";
import { watchRun } from "@/lib/runs/watch-run";

export async function generateMetadata({ params }: WithId): Promise<Metadata> {
  return { title: `Run ${(await params).id}` };
}

export default function RunPage(props: WithId & { searchParams: SearchParams }) {
  return screen(async (context) => {
    const page = pageNumber.parse((await props.searchParams).page);
    const id = await idIn(props);
    const actions = {
      cancel: cancel.bind(null, id),
      resume: resume.bind(null, id),
      mark: mark.bind(null, id),
    };
    return <LiveRun initial={await watchRun(context, id, page)} page={page} actions={actions} />;
  });
}
