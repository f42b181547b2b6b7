import { type Actor, commandLineActor } from "@/lib/auth/actor";
import { actorOfUser } from "@/lib/auth/identify";
import type { Store } from "@/lib/store/store";

/** Who asked for some work, as the store keeps it until a worker takes that up. */
export interface Operator {
  readonly operator: string;
  readonly operatorId?: string | null;
  readonly via: string;
}

export function asOperator({ name, userId, via }: Actor): Operator {
  return { operator: name, operatorId: userId, via };
}

/** With the rights that they have now. */
export async function operatorOf(store: Store, { operator, operatorId, via }: Operator): Promise<Actor> {
  const actor = operatorId ? await actorOfUser(store, operatorId) : commandLineActor();
  return { userId: actor?.userId, rights: actor?.rights ?? [], name: operator, via };
}
