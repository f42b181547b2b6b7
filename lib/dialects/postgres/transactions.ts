import type { Transactions } from "../dialect";

export const transactions: Transactions = {
  commitsBefore: () => false,
  async rollBack(session) {
    await session.execute("ROLLBACK");
    return true;
  },
};
