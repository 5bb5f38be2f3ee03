import { execaSync } from 'execa';

export function git(cwd: string, ...args: string[]): string {
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.test', '-c', 'commit.gpgSign=false'];
  return execaSync('git', [...identity, ...args], { cwd }).stdout;
}

/** Commits all that is in the folder, making it a repository if need be, and tags the commit. */
export function commitAll(cwd: string, tag: string): void {
  git(cwd, 'init', '--quiet');
  git(cwd, 'add', '--all');
  git(cwd, 'commit', '--quiet', '--message', tag);
  git(cwd, 'tag', tag);
}
