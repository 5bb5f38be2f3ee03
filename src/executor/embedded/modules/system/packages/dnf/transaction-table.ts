export interface TableRow {
  /** The first word of its heading: `Installing`, `Upgrading`, `Downgrading`, `Removing` and so on. */
  action: string;
  name: string;
  /** `name-[epoch:]version-release.arch`. */
  nevra: string;
}

/** A row's fields, across the line break that dnf 4 puts after a long name. */
const ROW = /^ (\S+)\s+(\w+)\s+(?:0:)?(\S+-\S+)\s+\S+\s+[\d.]+ /gm;
/** How dnf 4 shows a package that another makes obsolete. */
const REPLACED = /^\s+replacing\s+(\S+)\.(\w+) (\S+)$/gm;

/** Reads the table in which dnf shows what it is about to do. */
export function parseTransactionTable(output: string): TableRow[] {
  const [table = ''] = output.split(/^Transaction Summary/m);
  const sections = table.matchAll(/^((?:Install|Reinstall|Upgrad|Downgrad|Remov)ing)[\w /]*:\n((?: .*\n)*)/gm);
  return [...sections].flatMap(([, heading = '', body = '']) => {
    const rows = (pattern: RegExp, action: string) =>
      Array.from(body.matchAll(pattern), ([, name = '', arch, version]) => ({
        action,
        name,
        nevra: `${name}-${version}.${arch}`,
      }));
    return [...rows(ROW, heading), ...rows(REPLACED, 'Removing')];
  });
}
