import type mysql from "mysql2/promise";

const COM_SET_OPTION = 0x1b;
const MULTI_STATEMENTS = { on: 0, off: 1 } as const;

/** mysql2 has no call for COM_SET_OPTION. These are the parts of it that its own commands use. */
interface Wire {
  sequenceId: number;
  addCommand(command: Command): void;
  writePacket(packet: { buffer: Buffer; length(): number; writeHeader(): void }): void;
}

interface Command {
  /** Called with no answer when its turn comes, and again with the server's. Returns whether it is done. */
  execute(answer?: { isError(): boolean }): boolean;
  /** Called if the connection is lost. */
  onResult(error: Error): void;
}

/**
 * The rows of all the statements, in one query. None if the server or a proxy does not allow that.
 * At any other time the connection refuses several statements at once, so a migration's cannot hide another.
 */
export async function queryBatch<Row>(
  connection: mysql.Connection,
  statements: readonly string[],
): Promise<Row[] | undefined> {
  if (!(await setMultiStatements(connection, "on"))) return undefined;
  try {
    const [results] = await connection.query(statements.join(";\n"));
    return (results as Row[][]).flat();
  } finally {
    const isRestored = await setMultiStatements(connection, "off").catch(() => false);
    if (!isRestored) connection.destroy();
  }
}

/** Whether the server agreed. */
function setMultiStatements(
  connection: mysql.Connection,
  state: keyof typeof MULTI_STATEMENTS,
): Promise<boolean> {
  const wire = (connection as unknown as { connection: Wire }).connection;
  return new Promise((resolve, reject) => {
    wire.addCommand({
      execute(answer) {
        if (answer) resolve(!answer.isError());
        else send(wire, [COM_SET_OPTION, MULTI_STATEMENTS[state], 0]);
        return answer !== undefined;
      },
      onResult: reject,
    });
  });
}

function send(wire: Wire, payload: readonly number[]): void {
  // Three bytes of length, and the packet's number within its command.
  const buffer = Buffer.from([payload.length, 0, 0, 0, ...payload]);
  wire.sequenceId = 0;
  wire.writePacket({ buffer, length: () => buffer.length, writeHeader() {} });
}
