// The names that an installed build exports. They are found without the compiler, to check the program that it writes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';

/** The name under which the program imports each entry point. */
export const ENTRY_POINTS = { rolecall: 'rolecall', 'rolecall/vitest': 'rolecallVitest' };

export function declarationFile(project: string, entryPoint: string): string {
  const installed = join(project, 'node_modules/rolecall');
  const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
  return join(installed, exports[entryPoint.replace('rolecall', '.')].types);
}

function declaredNames(file: string): string[] {
  const text = readFileSync(file, 'utf8');
  if (/^export (type )?\*/m.test(text)) throw new Error(`${file} has "export *". Name each export.`);
  const listed = [...text.matchAll(/^export (?:type )?\{([^}]*)\}/gm)].flatMap(([, list = '']) => list.split(','));
  const declared = text.match(/^export (?:declare )?(?:abstract )?(?:class|const|function|interface|type) \w+/gm) ?? [];
  return [...listed, ...declared].flatMap((each) => /\w+(?=\s*$)/.exec(each)?.[0] ?? []);
}

/** Types and values, each as the program writes it: `rolecall.Report`. */
export async function readExports(project: string): Promise<string[]> {
  const names: string[] = [];
  for (const [entryPoint, alias] of Object.entries(ENTRY_POINTS)) {
    const script = `console.log(Object.keys(await import('${entryPoint}')).join(' '))`;
    const { stdout } = await execa(process.execPath, ['--input-type=module', '--eval', script], { cwd: project });
    const own = [...declaredNames(declarationFile(project, entryPoint)), ...stdout.split(' ')];
    names.push(...own.map((name) => `${alias}.${name}`));
  }
  return [...new Set(names)].sort();
}

/** The exports that are the subject of no check in the program. */
export function leftOut(program: string, exports: string[]): string[] {
  const checked = new Set(program.match(/(?<=^ {2}(?:Gives|Takes)<(?:typeof )?)\w+\.\w+/gm));
  return exports.filter((name) => !checked.has(name));
}
