import type { SchemaEntry } from "@/lib/compare/browse-schema";
import { CodeLines, plainLines } from "../code/code-lines";
import { ObjectLink } from "./object-link";

export function EntryDetail({ entry: { kind, name, definition, parts } }: { entry: SchemaEntry }) {
  return (
    <article aria-label={name} className="panel overflow-hidden pb-1">
      <header className="flex flex-wrap items-baseline gap-2 border-line border-b bg-subtle px-3 py-2">
        <span className="text-muted">{kind}</span>
        <h2 className="wrap-anywhere font-medium">{name}</h2>
        <ObjectLink className="link ml-auto">All tables</ObjectLink>
      </header>
      <div className="py-2">
        <CodeLines lines={plainLines(definition)} />
      </div>
      <dl>
        {parts.map((part, index) => (
          <div
            key={part.id}
            className={`flex max-sm:flex-col ${part.kind === parts[index - 1]?.kind ? "" : "mt-1 border-line border-t pt-1"}`}
          >
            <dt
              className={`w-36 shrink-0 px-3 text-muted text-xs/5 ${part.kind === parts[index - 1]?.kind ? "max-sm:sr-only sm:invisible" : ""}`}
            >
              {part.kind}
            </dt>
            <dd className="min-w-0">
              <CodeLines lines={plainLines(part.definition)} />
            </dd>
          </div>
        ))}
      </dl>
    </article>
  );
}
