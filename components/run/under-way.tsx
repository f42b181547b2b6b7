import { countOf, describeMoment } from "@/lib/core/words";
import { describeSession } from "@/lib/hazards/describe-session";
import type { RunProgress } from "@/lib/runs/watch-run";
import { FormDialog } from "../ui/form-dialog";
import { ProgressBar } from "../ui/loading";
import { Notice } from "../ui/tone";
import type { RunActions } from "./run-actions";

/** For a run that is scheduled or running. */
export function UnderWay({ run, cancel }: { run: RunProgress } & Pick<RunActions, "cancel">) {
  const { id, status, done, statements, startedAt, cancelledBy, mayOperate } = run;
  return (
    <section aria-label="Progress" className="flex flex-col gap-2">
      {status === "running" && <ProgressBar label="Statements run" done={done} total={statements.total} />}
      <div className="flex flex-wrap items-center justify-between gap-2">
        <p className="text-muted">
          {status === "running"
            ? `${done} of ${countOf(statements.total, "statement")} done. The run goes on if you close this page.`
            : `It starts at ${describeMoment(startedAt)}, if the plan still fits and has its approvals then.`}
        </p>
        {cancelledBy && <p>{cancelledBy} has cancelled it. Waiting for the server…</p>}
        {mayOperate && !cancelledBy && (
          <FormDialog
            opener={{ children: "Cancel the run…" }}
            title={`Cancel run ${id}?`}
            description="The statement is stopped on the server, and an open transaction is rolled back. What is already committed stays."
            submitLabel="Cancel the run"
            look="danger"
            action={() => cancel()}
          />
        )}
      </div>
      {run.live && <LiveStatement {...run.live} />}
    </section>
  );
}

function LiveStatement({ blockers = [], progress, retries = 0 }: NonNullable<RunProgress["live"]>) {
  const share = progress?.share === undefined ? "" : `, ${Math.floor(progress.share * 100)}%`;
  return (
    <>
      {progress && <p>Progress: {progress.phase + share}</p>}
      {blockers.length > 0 && (
        <Notice tone="warning">
          <p className="font-medium">The statement is waiting for a lock, behind:</p>
          <ul>
            {blockers.map((blocker) => (
              <li key={blocker.id}>{describeSession(blocker)}</li>
            ))}
          </ul>
        </Notice>
      )}
      {retries > 0 && <p>It has given way and tried again {countOf(retries, "time")}.</p>}
    </>
  );
}
