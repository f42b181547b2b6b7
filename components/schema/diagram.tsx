"use client";

import { ArrowUpRight, KeyRound } from "lucide-react";
import { useMemo } from "react";
import type { SchemaEntry } from "@/lib/compare/browse-schema";
import { countOf } from "@/lib/core/words";
import { BOX, type Box, draw } from "./diagram-layout";
import { ObjectLink } from "./object-link";

export function Diagram({ entries, chosen }: { entries: readonly SchemaEntry[]; chosen?: SchemaEntry }) {
  const { boxes, lines, width, height, wanted } = useMemo(() => draw(entries, chosen), [entries, chosen]);
  if (boxes.length === 0) return null;
  const subject = chosen ? `${chosen.name} and the tables that keys join it to` : "Tables and their keys";
  return (
    <figure className="panel overflow-hidden">
      <figcaption className="wrap-anywhere border-line border-b bg-subtle px-3 py-2 text-muted">
        {subject}.{" "}
        {wanted > boxes.length &&
          `These are the ${boxes.length} best connected of ${countOf(wanted, "table")}. Choose any table to see its neighbours.`}
      </figcaption>
      <div className="max-h-[75vh] overflow-auto">
        <div className="relative mx-auto" style={{ width, height }}>
          <svg aria-hidden width={width} height={height} className="absolute fill-none stroke-edge">
            <title>Foreign keys</title>
            <marker
              id="arrow"
              viewBox="0 0 8 8"
              refX="8"
              refY="4"
              markerWidth="8"
              markerHeight="8"
              orient="auto"
            >
              <path d="M0 0L8 4L0 8z" className="fill-edge stroke-none" />
            </marker>
            {lines.map(({ id, path }) => (
              <path key={id} d={path} markerEnd="url(#arrow)" />
            ))}
          </svg>
          {boxes.map((box) => (
            <TableBox key={box.entry.id} box={box} isChosen={box.entry === chosen} />
          ))}
        </div>
      </div>
    </figure>
  );
}

function TableBox({ box: { entry, keys, left, top }, isChosen }: { box: Box; isChosen: boolean }) {
  return (
    <ObjectLink
      id={entry.id}
      title={entry.name}
      style={{ left, top, width: BOX.width }}
      className={`absolute overflow-hidden rounded-md border bg-page text-xs hover:border-accent ${isChosen ? "border-accent" : "border-edge"}`}
    >
      <span
        style={{ lineHeight: `${BOX.heading}px` }}
        className={`block truncate px-2 font-medium ${isChosen ? "bg-accent-soft" : "bg-subtle"}`}
      >
        {entry.table?.bareName}
      </span>
      {keys.map(({ name, isPrimary }) => {
        const Icon = isPrimary ? KeyRound : ArrowUpRight;
        return (
          <span
            key={name}
            style={{ height: BOX.row }}
            className="flex items-center gap-1.5 px-2 font-mono text-muted"
          >
            <Icon aria-hidden className="size-3 shrink-0" />
            <span className="truncate">{name}</span>
          </span>
        );
      })}
    </ObjectLink>
  );
}
