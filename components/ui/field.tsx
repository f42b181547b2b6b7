import type { ComponentProps } from "react";

const LABEL = "flex min-w-0 flex-col gap-1 font-medium";

export function Field({ label, ...input }: ComponentProps<"input"> & { label: string }) {
  return (
    <label className={LABEL}>
      {label}
      <input className="field font-normal read-only:bg-subtle" {...input} />
    </label>
  );
}

export function TextBox({ label, ...box }: ComponentProps<"textarea"> & { label: string }) {
  return (
    <label className={LABEL}>
      {label}
      <textarea rows={3} className="field h-auto! py-1.5 font-normal" {...box} />
    </label>
  );
}

interface SelectProps extends ComponentProps<"select"> {
  readonly label: string;
  readonly options: readonly (readonly [value: string, text: string])[];
}

/** Options that show their values. */
export function optionsOf(names: readonly string[]): SelectProps["options"] {
  return names.map((name) => [name, name]);
}

export function Select({ label, options, ...select }: SelectProps) {
  return (
    <label className={LABEL}>
      {label}
      <select className="field font-normal" {...select}>
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function CheckBox({ label, ...input }: ComponentProps<"input"> & { label: string }) {
  return (
    <label className="flex items-center gap-1.5">
      <input type="checkbox" className="size-4" {...input} />
      {label}
    </label>
  );
}
