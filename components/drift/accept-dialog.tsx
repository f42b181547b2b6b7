"use client";

import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { Button } from "../ui/button";
import { Modal, ModalButtons } from "../ui/modal";
import { ProblemBox } from "../ui/problem-box";

interface AcceptDialogProps {
  readonly target: string;
  /** The fingerprint of the schema whose drift is on the page. */
  readonly shown?: string;
  accept(shown?: string): Promise<Outcome<void>>;
  onClose(): void;
}

export function AcceptDialog({ target, shown, accept, onClose }: AcceptDialogProps) {
  // A newer check may arrive behind the dialog, and nobody has looked at that one.
  const [seen] = useState(shown);
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => actionValue(accept(seen)),
    onSuccess: onClose,
  });
  const description = `The schema of ${target} as it stands will count as right, and only later changes as drift. Nothing in the database is changed.`;
  return (
    <Modal title="Accept as the baseline" description={description} onClose={onClose}>
      {error && <ProblemBox problem={toProblem(error)} />}
      <ModalButtons>
        <Button look="primary" busy={isPending} onClick={() => mutate()}>
          Accept
        </Button>
      </ModalButtons>
    </Modal>
  );
}
