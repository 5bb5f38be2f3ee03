// Apart from deprecations.ts, so that reading the flags loads no schema.
export const DEPRECATION_MODES = ['warn', 'fail', 'off'] as const;
export type DeprecationMode = (typeof DEPRECATION_MODES)[number];
