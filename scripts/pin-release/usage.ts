// Each command's arguments and flags, as its --help gives them.
interface Flag {
  names: string[];
  argument?: string;
  choices?: string[];
}

export interface Usage {
  arguments: string[];
  flags: Flag[];
}

/** The entries under a heading, each on one line. */
function entries(help: string, heading: string): string[] {
  const section = help.split(`\n${heading}:\n`)[1]?.split('\n\n')[0] ?? '';
  return section
    .replace(/\n {3,}/g, ' ')
    .split('\n')
    .flatMap((line) => line.trim() || []);
}

function flagOf(entry: string): Flag {
  const [, names = '', argument, text = ''] = /^((?:-\S+, )*-\S+)(?: ([<[]\S+))?\s*(.*)$/.exec(entry) ?? [];
  // The reporters are named in words, since each may have a file after it.
  const listed =
    names === '--reporter' ? text.replace(/\(.*|\bor\b/g, '') : /\(choices: ((?:"[^"]*",? ?)+)/.exec(text)?.[1];
  return { names: names.split(', '), argument, choices: listed?.match(/[\w-]+/g) ?? undefined };
}

function usageOf(help: string): Usage {
  const words = /^Usage: .*\[options\](.*)/.exec(help)?.[1] ?? '';
  return { arguments: words.match(/\S+/g) ?? [], flags: entries(help, 'Options').map(flagOf) };
}

/** By command. The program's own flags are under `rolecall`. */
export async function readUsage(helpOf: (args: string[]) => Promise<string>): Promise<Record<string, Usage>> {
  const help = await helpOf(['--help']);
  const usage: Record<string, Usage> = { rolecall: usageOf(help) };
  for (const [name = ''] of entries(help, 'Commands').map((entry) => entry.split(' ')))
    if (name !== 'help') usage[name] = usageOf(await helpOf([name, '--help']));
  return usage;
}

const EXAMPLES: Record<string, string[]> = {
  '<version>': ['2.16', '2.19.1'],
  '<n>': ['2'],
  '<time>': ['90', '500ms', '90s', '10m', '1.5h'],
  '<i/n>': ['1/2'],
  '<percent>': ['80', '80.5%'],
};
const USED_ALONE = ['--from-molecule'];

/** Command lines that between them use each flag in each spelling, and each choice. */
export function commandLines(command: string, { flags }: Usage): string[][] {
  const wordsOf = ({ names, argument, choices }: Flag): string[] =>
    argument
      ? names.flatMap((name) => (choices ?? EXAMPLES[argument] ?? ['a']).flatMap((each) => [name, each]))
      : names;
  const used = flags.filter(({ names }) => !names.includes('--help'));
  const alone = used.filter(({ names }) => names.some((name) => USED_ALONE.includes(name)));
  const together = used.filter((flag) => !alone.includes(flag));
  return [together.flatMap(wordsOf), ...alone.map(wordsOf)].map((words) => [command, ...words]);
}
