import type { SchemaEntry } from "@/lib/compare/browse-schema";
import { CodeLines, plainLines } from "../code/code-lines";
import { Badge } from "../ui/tone";
import { ObjectLink } from "./object-link";

export function EntryDetail({ entry: { kind, name, definition, table } }: { entry: SchemaEntry }) {
  return (
    <article aria-label={name} className="panel overflow-hidden">
      <header className="flex flex-wrap items-baseline gap-2 border-line border-b bg-subtle px-3 py-2">
        <span className="text-muted">{kind}</span>
        <h2 className="wrap-anywhere font-medium">{name}</h2>
        <ObjectLink className="link ml-auto">All tables</ObjectLink>
      </header>
      {table && (
        <table className="w-full border-line border-b text-left">
          <thead className="text-muted text-xs">
            <tr>
              {["Column", "Type", "Null"].map((heading) => (
                <th key={heading} scope="col" className="px-3 py-1.5 font-medium">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody className="font-mono text-xs">
            {table.columns.map((column) => (
              <tr key={column.name} className="wrap-anywhere border-line border-t">
                <td className="px-3 py-1.5">
                  {column.name} {column.primaryKey && <Badge>key</Badge>}
                </td>
                <td className="px-3 py-1.5">{column.type}</td>
                <td className="px-3 py-1.5 text-muted">{column.nullable ? "allowed" : "not null"}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <div className="py-2">
        <CodeLines lines={plainLines(definition)} />
      </div>
    </article>
  );
}
