import {
  ARGUMENT_CLASSES,
  BACK_END_NAMES,
  type BackEnd,
} from '../../src/executor/embedded/modules/system/packages/argument-classes.js';

function rowsOf(backEnd: BackEnd): string[] {
  const groups = new Map<string, string[]>();
  for (const [name, found] of Object.entries(ARGUMENT_CLASSES[backEnd])) {
    const label = 'why' in found ? `${found.is}. ${found.why}` : found.is;
    groups.set(label, [...(groups.get(label) ?? []), `\`${name}\``]);
  }
  return Array.from(
    groups,
    ([label, names]) => `| ${BACK_END_NAMES[backEnd]} | ${names.sort().join(', ')} | ${label} |`,
  );
}

/** The section on the package modules. */
export function packageArguments(): string[] {
  const rows = (Object.keys(BACK_END_NAMES) as BackEnd[]).flatMap(rowsOf);
  return [
    '### Package arguments',
    'Each argument of `apt`, `dnf`, `dnf5`, `yum` and `package` has a class on each back end. An honoured argument is native, ' +
      'and a case recorded from Ansible on that back end covers it. A harmless one cannot change a result. ' +
      'One that is handed over, or is not listed, borrows the real module; with no Ansible, the task is refused.',
    ['| Back end | Arguments | Class |', '|---|---|---|', ...rows].join('\n'),
    "The native modules need the same Python bindings on the target as Ansible's do. " +
      'Without them, `apt` and dnf 5 install them, dnf 4 fails, and `package_facts` is borrowed.',
  ];
}
