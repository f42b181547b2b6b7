"use client";

import { Dialog } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";
import { useReturnFocus } from "./use-return-focus";

interface ModalProps {
  readonly title: string;
  readonly description?: string;
  readonly children: ReactNode;
  onClose(): void;
}

/** Open for as long as it is rendered. */
export function Modal({ title, description, children, onClose }: ModalProps) {
  const returnFocus = useReturnFocus();
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-10 grid place-items-center overflow-y-auto bg-black/50 p-4">
          <Dialog.Content
            onCloseAutoFocus={returnFocus}
            className="panel wrap-anywhere flex w-full max-w-lg flex-col gap-3 p-5 shadow-xl"
          >
            <Dialog.Title className="font-semibold text-base">{title}</Dialog.Title>
            <Dialog.Description className="text-muted empty:hidden">{description}</Dialog.Description>
            {children}
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

export function ModalButtons({
  closeLabel = "Cancel",
  children,
}: {
  closeLabel?: string;
  children?: ReactNode;
}) {
  return (
    <div className="mt-1 flex flex-wrap justify-end gap-2">
      <Dialog.Close asChild>
        <Button>{closeLabel}</Button>
      </Dialog.Close>
      {children}
    </div>
  );
}
