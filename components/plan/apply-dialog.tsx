"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { Button } from "../ui/button";
import { Field, TextBox } from "../ui/field";
import { Modal, ModalButtons } from "../ui/modal";
import { ProblemBox } from "../ui/problem-box";
import { Notice } from "../ui/tone";
import type { PlanActions, Review } from "./review";

interface ApplyDialogProps extends Required<Pick<PlanActions, "apply">> {
  readonly review: Review;
  readonly isOverride: boolean;
  onClose(): void;
}

export function ApplyDialog({
  review: { title, target, dangers, rehearsed },
  apply,
  isOverride,
  onClose,
}: ApplyDialogProps) {
  const router = useRouter();
  const [accepted, setAccepted] = useState<readonly string[]>([]);
  const [reason, setReason] = useState("");
  const [at, setAt] = useState("");
  const { mutate, isPending, isSuccess, error } = useMutation({
    mutationFn: () =>
      actionValue(
        apply({
          accepted,
          override: isOverride ? reason : undefined,
          at: at ? `${at.slice(0, 16)}:00Z` : undefined,
        }),
      ),
    onSuccess: (path) => router.push(path),
  });
  const toggle = (rule: string) =>
    setAccepted(accepted.includes(rule) ? accepted.filter((each) => each !== rule) : [...accepted, rule]);

  return (
    <Modal
      title={`${title} on ${target}?`}
      description="Signalbox takes the migration lock, checks again that the plan fits, and runs exactly this SQL."
      onClose={onClose}
    >
      {isOverride && (
        <>
          <Notice tone="danger">
            This runs the plan against the policy. Your name and reason go into the audit trail.
          </Notice>
          <TextBox
            label="Why it cannot wait"
            value={reason}
            onChange={(event) => setReason(event.target.value)}
          />
        </>
      )}
      {!rehearsed && <Notice tone="warning">This plan was not rehearsed.</Notice>}
      {dangers.map(({ rule, consequences, losesData }) => (
        <label key={rule} className="flex cursor-pointer gap-2.5 rounded-lg bg-danger-soft p-3">
          <input
            type="checkbox"
            checked={accepted.includes(rule)}
            onChange={() => toggle(rule)}
            className="mt-0.5 size-4 shrink-0"
          />
          <span>
            <span className="block font-medium">I accept {rule}</span>
            {consequences}. {losesData && "The way back cannot restore that data."}
          </span>
        </label>
      ))}
      <Field
        label="Start later, at (UTC; optional)"
        type="datetime-local"
        value={at}
        onChange={(event) => setAt(event.target.value)}
      />
      {error && <ProblemBox problem={toProblem(error)} />}
      <ModalButtons>
        <Button
          look={isOverride || dangers.length > 0 ? "danger" : "primary"}
          disabled={accepted.length < dangers.length || (isOverride && !reason.trim())}
          busy={isPending || isSuccess}
          onClick={() => mutate()}
        >
          {at ? "Schedule" : "Run"} on {target}
        </Button>
      </ModalButtons>
    </Modal>
  );
}
