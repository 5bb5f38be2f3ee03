import type { Host } from '../host.js';

const KEY = 'http variables';

export function rememberHttpVariables(host: Host, variables: Record<string, string>): void {
  host.memory.set(KEY, variables);
}

/** The variables that lead a program to the `http:` answers, for whoever runs one behind a `sudo` of their own. */
export function httpVariables(host: Host): Record<string, string> {
  return (host.memory.get(KEY) as Record<string, string> | undefined) ?? {};
}
