export const REGEX_LIMITS = {
  /** Of processor time, so that a busy machine changes nothing; for one search or one whole substitution. */
  seconds: 5,
  /** Groups inside one another. */
  nesting: 200,
  /** Choices remembered for backtracking. */
  choices: 1_000_000,
} as const;
