"use client";

import { Download } from "lucide-react";
import { type Outcome, outcomeOf } from "@/lib/core/errors";
import { paths, queryOf } from "@/lib/core/links";
import { fetchRoute } from "../shell/fetch-value";
import { ActionButton, type PathAction } from "../ui/action-button";
import { LinkButton } from "../ui/button";
import { Field } from "../ui/field";
import { FormDialog } from "../ui/form-dialog";
import type { CompareView } from "./compare-view";

/** The server action that writes the files, and gives their paths. */
type SaveMigration = (name: string) => Promise<Outcome<string[]>>;

/** Each is absent where the first side cannot take it: a file takes neither. */
export interface ChangeActionSet {
  readonly plan?: PathAction;
  readonly save?: SaveMigration;
}

interface ChangeActionsProps {
  readonly view: CompareView;
  readonly actions: ChangeActionSet;
  readonly disabled: boolean;
}

export function ChangeActions({ view, actions: { plan, save }, disabled }: ChangeActionsProps) {
  // Fetched rather than linked to, so that a refusal is shown and not saved as a file.
  const download = () =>
    outcomeOf(async () => {
      const response = await fetchRoute(`/api/compare?${queryOf(view)}`);
      return URL.createObjectURL(await response.blob());
    });
  return (
    <div className="flex flex-wrap gap-2">
      <ActionButton action={download} downloads="changes.zip" disabled={disabled}>
        <Download aria-hidden className="size-4" />
        Download with the reverse
      </ActionButton>
      {save && <SaveDialog view={view} save={save} disabled={disabled} />}
      {plan && (
        <ActionButton look="primary" action={plan} disabled={disabled}>
          Plan for {view.from}
        </ActionButton>
      )}
    </div>
  );
}

function SaveDialog({
  view: { from, to },
  save,
  disabled,
}: {
  view: CompareView;
  save: SaveMigration;
  disabled: boolean;
}) {
  const result = (files: string[]) => (
    <>
      <p>It is saved. Read it, and commit it with the rest.</p>
      <pre className="whitespace-pre-wrap font-mono text-xs">{files.join("\n")}</pre>
      <LinkButton href={paths.target(from)}>Go to {from}</LinkButton>
    </>
  );
  return (
    <FormDialog
      opener={{ children: "Save as a migration…", disabled }}
      title="Save as a migration"
      description={`It becomes pending on every target of this database. It will fail where the changes are already made, as in ${to}, until they are undone there.`}
      submitLabel="Save"
      action={({ text }) => save(text("name"))}
      result={result}
    >
      <Field label="Name" name="name" required placeholder="add orders total" />
    </FormDialog>
  );
}
