"use client";

import { Download } from "lucide-react";
import { useState } from "react";
import { outcomeOf } from "@/lib/core/errors";
import { fetchRoute } from "../shell/fetch-value";
import { ActionButton, type PathAction } from "../ui/action-button";
import { Button } from "../ui/button";
import { type CompareView, queryOfView } from "./compare-view";
import { type SaveMigration, SaveMigrationDialog } from "./save-migration-dialog";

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
  const [isSaving, setSaving] = useState(false);
  // Fetched rather than linked to, so that a refusal is shown and not saved as a file.
  const download = () =>
    outcomeOf(async () => {
      const response = await fetchRoute(`/api/compare?${queryOfView(view)}`);
      return URL.createObjectURL(await response.blob());
    });
  return (
    <div className="flex flex-wrap gap-2">
      <ActionButton action={download} downloads="changes.zip" disabled={disabled}>
        <Download aria-hidden className="size-4" />
        Download with the reverse
      </ActionButton>
      {save && (
        <Button disabled={disabled} onClick={() => setSaving(true)}>
          Save as a migration…
        </Button>
      )}
      {plan && (
        <ActionButton look="primary" action={plan} disabled={disabled}>
          Plan for {view.from}
        </ActionButton>
      )}
      {save && isSaving && <SaveMigrationDialog view={view} save={save} onClose={() => setSaving(false)} />}
    </div>
  );
}
