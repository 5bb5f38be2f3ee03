export type KnownDifference = {
  /** An expression or template that shows it. */
  example: string;
  ansible: string;
  embedded: string;
} & (
  | { refused: true }
  /** `why` says why it cannot turn Ansible's failure into our pass. */
  | { refused: false; why: string }
);
