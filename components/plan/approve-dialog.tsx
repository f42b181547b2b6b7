"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { type FormEvent, useState } from "react";
import { toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { Button } from "../ui/button";
import { Modal, ModalButtons } from "../ui/modal";
import { ProblemBox } from "../ui/problem-box";
import type { PlanActions, Review } from "./review";

interface ApproveDialogProps extends Pick<PlanActions, "approve"> {
  readonly review: Review;
  onClose(): void;
}

export function ApproveDialog({ review, approve, onClose }: ApproveDialogProps) {
  const router = useRouter();
  const [name, setName] = useState("");
  const { mutate, isPending, error } = useMutation({
    mutationFn: () => actionValue(approve(name)),
    onSuccess() {
      router.refresh();
      onClose();
    },
  });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    mutate();
  };
  const description = `You say yes to exactly this SQL on ${review.target}. Your name is kept with the plan and written into its bundle; it is not verified.`;
  return (
    <Modal title={`Approve plan ${review.planId}`} description={description} onClose={onClose}>
      <form onSubmit={submit} className="flex flex-col gap-3">
        <label className="flex flex-col gap-1 font-medium">
          Your name
          <input
            required
            maxLength={100}
            autoComplete="name"
            value={name}
            onChange={(event) => setName(event.target.value)}
            className="field font-normal"
          />
        </label>
        {error && <ProblemBox problem={toProblem(error)} />}
        <ModalButtons>
          <Button type="submit" look="primary" busy={isPending}>
            Approve
          </Button>
        </ModalButtons>
      </form>
    </Modal>
  );
}
