// Apart from the schemas, which only `rolecall merge` needs to build.

export const REPORT_VERSION = 1;

export const RECAP_COUNTS = ['ok', 'changed', 'unreachable', 'failed', 'skipped', 'rescued', 'ignored'] as const;

/** The subjects of the checks of kind `fault`. */
export const FAULT_QUESTIONS = ['rescue completed', 'always ran', 'rerun converged'] as const;
