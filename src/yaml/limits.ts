/** Bounds on one YAML file, set far above what roles hold. */
export const YAML_LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  /** Lists and mappings inside one another. */
  nesting: 200,
  /** Values that aliases stand for, counted as if each alias were written out. */
  aliasedValues: 1_000_000,
} as const;
