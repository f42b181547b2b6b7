"use client";

import { useQuery } from "@tanstack/react-query";
import type { Link } from "@/lib/accounts/links";
import type { LinkForm as Filled } from "@/lib/accounts/redeem-link";
import { type Outcome, toProblem } from "@/lib/core/errors";
import { actionValue } from "../shell/fetch-value";
import { ActionForm } from "../ui/action-form";
import { Field } from "../ui/field";
import { Loading } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";

interface LinkFormProps {
  readonly link: Pick<Link, "kind" | "email">;
  readonly hasProvider: boolean;
  enter(form: Filled): Promise<Outcome<void>>;
}

const goIn = () => location.replace("/");

export function LinkForm({ link: { kind, email }, hasProvider, enter }: LinkFormProps) {
  if (kind === "demo") return <EnterAtOnce enter={enter} />;
  return (
    <ActionForm
      submitLabel="Save and sign in"
      action={({ text }) => enter({ name: text("name"), email: text("email"), password: text("password") })}
      onDone={goIn}
    >
      {kind !== "new-password" && (
        <Field label="Name" name="name" autoComplete="name" maxLength={100} required />
      )}
      <Field
        label="Email"
        name="email"
        type="email"
        autoComplete="username"
        defaultValue={email ?? ""}
        readOnly={email !== null}
        required
      />
      <Field
        label="Password"
        name="password"
        type="password"
        autoComplete="new-password"
        minLength={12}
        required={!hasProvider}
      />
      <p className="text-muted">
        At least 12 characters.{hasProvider && " Leave it empty to use single sign-on alone."}
      </p>
    </ActionForm>
  );
}

function EnterAtOnce({ enter }: Pick<LinkFormProps, "enter">) {
  const { error } = useQuery({
    queryKey: ["enter"],
    queryFn: () =>
      actionValue(enter({ name: "", email: "", password: "" }))
        .then(goIn)
        .then(() => null),
  });
  return error ? <ProblemBox problem={toProblem(error)} /> : <Loading>Signing in</Loading>;
}
