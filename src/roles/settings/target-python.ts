/** The oldest Python on a target that the modules of ansible-core 2.19 can run in. */
export const LEAST_TARGET_PYTHON = [3, 8] as const;
