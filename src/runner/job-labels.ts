/** On each container of a job. */
export const JOB_LABELS = { scenario: 'rolecall.scenario', target: 'rolecall.target' } as const;
