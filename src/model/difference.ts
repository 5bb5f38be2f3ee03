/** Something that the embedded executor does otherwise than Ansible. */
interface Difference {
  what: string;
  /** Why it cannot turn Ansible's failure into our pass. */
  why: string;
}

/** A sentence alone says that something is borrowed or refused, which needs no reason. */
export type ListedDifference = Difference | string;
