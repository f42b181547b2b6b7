"use client";

import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { paths } from "@/lib/core/links";
import { actionValue } from "../shell/fetch-value";
import { Button, LinkButton } from "../ui/button";
import { Modal, ModalButtons } from "../ui/modal";
import { ProblemBox } from "../ui/problem-box";
import type { CompareView } from "./compare-view";

/** The server action that writes the files, and gives their paths. */
export type SaveMigration = (name: string) => Promise<Outcome<string[]>>;

interface SaveMigrationDialogProps {
  readonly view: CompareView;
  readonly save: SaveMigration;
  onClose(): void;
}

export function SaveMigrationDialog({ view: { from, to }, save, onClose }: SaveMigrationDialogProps) {
  const [name, setName] = useState("");
  const {
    mutate,
    data: files,
    isPending,
    error,
  } = useMutation({ mutationFn: () => actionValue(save(name)) });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    mutate();
  };
  if (files) {
    return (
      <Modal
        title="The migration is saved"
        description="Read it, and commit it with the rest."
        onClose={onClose}
      >
        <pre className="whitespace-pre-wrap font-mono text-xs">{files.join("\n")}</pre>
        <ModalButtons closeLabel="Close">
          <LinkButton href={paths.target(from)}>Go to {from}</LinkButton>
        </ModalButtons>
      </Modal>
    );
  }
  const description = `It becomes pending on every target of this database. It will fail where the changes are already made, as in ${to}, until they are undone there.`;
  return (
    <Modal title="Save as a migration" description={description} onClose={onClose}>
      <form onSubmit={submit} className="flex flex-col gap-3">
        <label className="flex flex-col gap-1 font-medium">
          Name
          <input
            required
            value={name}
            placeholder="add orders total"
            onChange={(event) => setName(event.target.value)}
            className="field font-normal"
          />
        </label>
        {error && <ProblemBox problem={toProblem(error)} />}
        <ModalButtons>
          <Button type="submit" look="primary" busy={isPending}>
            Save
          </Button>
        </ModalButtons>
      </form>
    </Modal>
  );
}
