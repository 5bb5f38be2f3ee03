import { type ModuleContext, ModuleFailure, type ModuleResult } from '../../define.js';
import { requireProgram } from '../programs.js';

/** Runs `useradd` or one of its kin on the named account, except in check mode. Gives its output as a result. */
export async function changeAccount(
  { args: { name }, host, checkMode, showDiff }: ModuleContext<{ name: string }>,
  program: string,
  options: string[],
): Promise<ModuleResult> {
  const shown = options.map((word, index) => (options[index - 1] === '-p' ? '********' : word));
  showDiff({ note: [program, ...shown, name].join(' ') });
  if (checkMode) return { changed: true };
  const { rc, stdout, stderr } = await host.run([await requireProgram(host, program), ...options, name]);
  if (rc !== 0) throw new ModuleFailure(stderr, { name, rc: program.startsWith('group') ? undefined : rc });
  return { changed: true, stdout: stdout || undefined, stderr: stderr || undefined };
}
