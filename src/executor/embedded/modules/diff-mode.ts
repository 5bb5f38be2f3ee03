/** The native modules whose real forms put a `diff` in their result when it is asked for. */
export const MODULES_WITH_DIFF: ReadonlySet<string> = new Set(
  'apt assemble blockinfile copy dnf dnf5 file lineinfile replace template unarchive yum'.split(' '),
);
