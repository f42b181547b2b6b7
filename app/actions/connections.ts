"use server";

import { z } from "zod";
import type { Outcome } from "@/lib/core/errors";
import { closeConnections } from "@/lib/server/connections";
import { parseInput } from "../_server/input";
import { act } from "../_server/respond";

export async function disconnect(key?: string): Promise<Outcome<void>> {
  return act((context) => closeConnections(context, parseInput(z.string().optional(), key)));
}
