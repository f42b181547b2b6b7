/** What a person can be in an environment. */
export const ROLES = ["viewer", "author", "approver", "operator", "admin"] as const;

/** What a token can be allowed. */
export const SCOPES = ["read", "plan", "apply", "override"] as const;
