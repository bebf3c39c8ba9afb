type Variable = "UNLC" | "VSIX" | "CODE_SERVER" | "CODE_SERVER_NODE" | "CHROMIUM" | "FAILURE_PICTURE";

/** Reads one of the paths that `scripts/vscode-test` sets. */
export function requiredVariable(name: Variable): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set; run these tests with scripts/vscode-test`);
  return value;
}
