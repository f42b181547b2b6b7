"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { ActionForm, type ActionFormProps } from "./action-form";
import { Button, type ButtonProps } from "./button";
import { Modal, ModalButtons } from "./modal";

interface FormDialogProps<Value> extends Omit<ActionFormProps<Value>, "onDone" | "buttons"> {
  /** The button that opens it. */
  readonly opener: ButtonProps;
  readonly title: string;
  readonly description?: string;
  /** Shown in place of the form once it is done. Without this, the dialog closes. */
  result?(value: Value): ReactNode;
  onDone?(value: Value): void;
}

/** A button, the form that it opens, and a fresh page afterwards. */
export function FormDialog<Value>({
  opener,
  title,
  description,
  result,
  onDone,
  ...form
}: FormDialogProps<Value>) {
  const router = useRouter();
  const [state, setState] = useState<"closed" | "open" | { value: Value }>("closed");
  const finish = (value: Value) => {
    setState(result ? { value } : "closed");
    router.refresh();
    onDone?.(value);
  };
  return (
    <>
      <Button {...opener} onClick={() => setState("open")} />
      {state !== "closed" && (
        <Modal
          title={title}
          description={state === "open" ? description : undefined}
          onClose={() => setState("closed")}
        >
          {state === "open" ? (
            <ActionForm
              {...form}
              onDone={finish}
              buttons={(submit) => <ModalButtons>{submit}</ModalButtons>}
            />
          ) : (
            <>
              {result?.(state.value)}
              <ModalButtons closeLabel="Close" />
            </>
          )}
        </Modal>
      )}
    </>
  );
}
