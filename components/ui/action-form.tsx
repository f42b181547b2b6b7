"use client";

import { useMutation } from "@tanstack/react-query";
import { type FormEvent, type ReactNode, useSyncExternalStore } from "react";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { Button, type ButtonProps } from "./button";
import { ProblemBox } from "./problem-box";

/** What was filled in. */
export interface Filled {
  text(name: string): string;
  all(name: string): string[];
}

export interface ActionFormProps<Value> {
  readonly submitLabel: string;
  readonly look?: ButtonProps["look"];
  readonly children?: ReactNode;
  action(filled: Filled): Promise<Outcome<Value>>;
  onDone(value: Value): void;
  /** Puts the submit button among others. */
  buttons?(submit: ReactNode): ReactNode;
}

/** Calls a server action. If that is refused, it says why and keeps what was typed. */
export function ActionForm<Value>(props: ActionFormProps<Value>) {
  const { submitLabel, look = "primary", children, action, onDone, buttons = (submit) => submit } = props;
  const { mutate, isPending, error } = useMutation({
    mutationFn: (filled: Filled) => actionValue(action(filled)),
    onSuccess: (value) => onDone(value),
  });
  const isLive = useIsLive();
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    mutate({ text: (name) => String(data.get(name) ?? ""), all: (name) => data.getAll(name).map(String) });
  };
  return (
    <form onSubmit={submit} className="flex flex-col gap-3">
      {children}
      {error && <ProblemBox problem={toProblem(error)} />}
      {buttons(
        <Button type="submit" look={look} busy={isPending} disabled={!isLive}>
          {submitLabel}
        </Button>,
      )}
    </form>
  );
}

/** False until the page's scripts have taken over. A form sent before that would put its fields in the address. */
function useIsLive(): boolean {
  return useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );
}
