export interface KnownDifference {
  /** An expression or template that shows it. */
  example: string;
  ansible: string;
  embedded: string;
  /** A refusal can never turn into a wrong pass. */
  refused: boolean;
}
