"use client";

import { Field } from "../ui/field";

/** A link or a token, of which only a hash is kept. */
export function ShownOnce({ label, secret }: { label: string; secret: string }) {
  return (
    <>
      <Field label={label} value={secret} readOnly onFocus={(event) => event.target.select()} />
      <p className="text-muted">Copy it now. It cannot be shown again.</p>
    </>
  );
}
