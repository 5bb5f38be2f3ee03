export interface CheckpointPolicy {
  /** Whose checkpoints beyond `prepare` the job may start from. Without it, there are none. */
  resumes?: 'any' | 'of this run' | undefined;
  /** It takes none, since it does not run the role as written. */
  onlyReads?: boolean | undefined;
  /** Those that this job has tried, each with why it was given up. */
  avoided: Map<string, string>;
}

/** The job must start again, without this checkpoint. */
export class CheckpointDropped extends Error {
  constructor(
    readonly checkpoint: string,
    reason: string,
    /** Call it once its containers are gone. */
    readonly forget: () => Promise<void>,
  ) {
    super(reason);
  }
}
