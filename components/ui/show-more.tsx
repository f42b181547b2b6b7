"use client";

import { type ReactNode, useState } from "react";
import { Button } from "./button";

/** The start of a long list, and a button that lengthens it. */
export function useShowMore<Item>(all: readonly Item[], batch: number): [readonly Item[], ReactNode] {
  const [limit, setLimit] = useState(batch);
  const hidden = all.length - limit;
  const button = hidden > 0 && (
    <div className="flex justify-center p-2">
      <Button onClick={() => setLimit(2 * limit)}>Show more ({hidden.toLocaleString("en")} left)</Button>
    </div>
  );
  return [all.slice(0, limit), button];
}
