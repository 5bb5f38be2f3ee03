const REFERENCE = /\$(?:(\$)|([_a-z]\w*)|\{([_a-z]\w*)(?:(:?-)([^}]*))?\})/gi;

/** Fills in `$V`, `${V}`, `${V-x}`, `${V:-x}` and `${V:-$OTHER}`. What is unset is empty, and `$$` is `$`. */
export function interpolate(text: string, env: Record<string, string | undefined>): string {
  return text.replace(REFERENCE, (_whole, dollar, bare, braced, operator, fallback: string) => {
    if (dollar) return '$';
    const value = env[bare ?? braced];
    const isMissing = operator === ':-' ? !value : operator === '-' && value === undefined;
    if (!isMissing) return value ?? '';
    return fallback.startsWith('$') ? (env[fallback.slice(1)] ?? '') : fallback;
  });
}

export function variablesWithNoDefault(text: string): string[] {
  const names = Array.from(text.matchAll(REFERENCE), ([, , bare, braced, operator]) => !operator && (bare ?? braced));
  return [...new Set(names.flatMap((name) => name || []))];
}
