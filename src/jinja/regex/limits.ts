export const REGEX_LIMITS = {
  /** For one search or one whole substitution. */
  seconds: 5,
  /** Groups inside one another. */
  nesting: 200,
  /** Choices remembered for backtracking. */
  choices: 4_000_000,
} as const;
