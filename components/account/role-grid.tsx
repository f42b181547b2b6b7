import { describeEnvironment, describeGrant } from "@/lib/accounts/grant-words";
import type { Grant } from "@/lib/auth/rights";
import { EVERYWHERE, ROLE_PERMISSIONS, type Role } from "@/lib/auth/rights";
import type { Filled } from "../ui/action-form";

const ROLES = Object.keys(ROLE_PERMISSIONS) as Role[];

export function grantsIn({ all }: Filled): Grant[] {
  return all("grant").map((value) => JSON.parse(value));
}

/** A box for each role in each environment. One that signalbox.yml no longer has stays, if a role is held there. */
export function RoleGrid({
  environments,
  held = [],
}: {
  environments: readonly string[];
  held?: readonly Grant[];
}) {
  const rows = new Set([EVERYWHERE, ...environments, ...held.map(({ environment }) => environment)]);
  const box = (grant: Grant) => (
    <td key={grant.role} className="py-1.5 text-center">
      <input
        type="checkbox"
        name="grant"
        value={JSON.stringify(grant)}
        aria-label={describeGrant(grant)}
        defaultChecked={held.some(
          ({ environment, role }) => environment === grant.environment && role === grant.role,
        )}
        className="size-4"
      />
    </td>
  );
  return (
    <table className="w-full text-xs">
      <thead className="text-muted">
        <tr>
          <td />
          {ROLES.map((role) => (
            <th key={role} scope="col" className="px-0.5 font-medium [overflow-wrap:normal]">
              {role}
            </th>
          ))}
        </tr>
      </thead>
      <tbody className="divide-y divide-line">
        {[...rows].map((environment) => (
          <tr key={environment}>
            <th scope="row" className="text-left font-medium">
              {describeEnvironment(environment)}
            </th>
            {ROLES.map((role) => box({ environment, role }))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
