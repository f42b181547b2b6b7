"use client";

import { useMutation } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useTransition } from "react";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { saveFile } from "../shell/save-file";
import { Button, type ButtonProps } from "./button";
import { Modal, ModalButtons } from "./modal";
import { ProblemBox } from "./problem-box";

/** A server action that gives a path to go to. */
export type PathAction = () => Promise<Outcome<string>>;

interface ActionButtonProps extends ButtonProps {
  readonly action: PathAction;
  /** The path is of a file to save, not of a page. Text is the name to save it under. */
  readonly downloads?: boolean | string;
}

export function ActionButton({ action, downloads, ...button }: ActionButtonProps) {
  const router = useRouter();
  const [isLeaving, leave] = useTransition();
  const fileName = typeof downloads === "string" ? downloads : undefined;
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: () => actionValue(action()),
    onSuccess: (path) => (downloads ? saveFile(path, fileName) : leave(() => router.push(path))),
  });
  return (
    <>
      <Button {...button} busy={isPending || isLeaving} onClick={() => mutate()} />
      {error && (
        <Modal title="That could not be done" onClose={reset}>
          <ProblemBox problem={toProblem(error)} />
          <ModalButtons closeLabel="Close" />
        </Modal>
      )}
    </>
  );
}
