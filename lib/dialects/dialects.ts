import type { DialectName } from "@/lib/core/dialect-name";
import type { Dialect } from "./dialect";
import { mysql } from "./mysql/dialect";
import { postgres } from "./postgres/dialect";

export const dialects: Readonly<Record<DialectName, Dialect>> = { postgres, mysql };
