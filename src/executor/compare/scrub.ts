/** Text that is known to differ between two runs, such as a container's name, and what stands for it. */
export type Replacements = readonly (readonly [text: string, placeholder: string])[];

const DAY_MS = 86_400_000;

/**
 * ansible-core 2.19 says what it was doing before it says what went wrong: "Task failed: Finalization of task args for
 * 'debug' failed: Error while resolving value for 'msg': 'x' is undefined". Only the cause at the end is compared.
 */
const ERROR_CONTEXT = new RegExp(
  [
    '(?:Task|Module|Action) failed',
    "Finalization of task args for '[^']*' failed",
    "Error while resolving (?:value for '[^']*'|`var` expression)",
    'Error while evaluating conditional',
    "Error processing keyword '[^']*'",
    'Error rendering (?:template|expression)',
    "The (?:filter|test|lookup) plugin '[^']*' failed",
  ]
    .map((context) => `${context}: `)
    .join('|'),
  'g',
);

const RULES: [RegExp, string][] = [
  [ERROR_CONTEXT, ''],
  [/(?:\/[\w.-]+)*\/(?:\.ansible\/tmp\/|ansible-(?:tmp|local|moduletmp)-|\.?rolecall-tmp)[^\s'":,)]*/g, '<temporary>'],
  [/\/ansible\.[a-z0-9_]{8}/g, '/ansible.<random>'],
  [/\/(tmp|\.ansible_tmp|(?<=\/tmp\/)crontab)[a-z0-9_]{8}/g, '/$1<random>'],
  [/\.\d+\.\d{4}-\d\d-\d\d@\d\d:\d\d:\d\d~/g, '.<backup>~'],
  [/\bj\d{6,}\.\d+\b/g, '<job>'],
  [/(-----BEGIN [A-Z ]*PRIVATE KEY-----)[^-]+/g, '$1<key>'],
  // Two of ssh-keygen's pictures often share a row.
  [/^\|[ .o+=*BOX@%&#/^SE]{17}\|$/gm, '<randomart>'],
  [/\b\d:\d\d:\d\d\.\d{6}\b/g, '<duration>'],
  [/\(Reading database \.\.\. .*?(?:installed\.\)|\r|$)/gm, ''],
  // nginx names its process and thread in each message.
  [/\] \d+#\d+: /g, '] <process>: '],
  [/\b((?:PID|pid)(?::? |=))(?!1\b)\d+\b/g, '$1<pid>'],
  [/(was derived from value of type '\w+' at )'[^']*'/g, '$1<place>'],
  // Ansible lists them from a set, in no fixed order.
  [/(Valid booleans include:)(?: (?:'\w+'|\d),?)+/g, '$1 <booleans>'],
  [/\bFetched [\d.,]+ \w+ in .*/g, 'Fetched'],
];

/** Ansible's subclasses of Python's types show in the messages of Python's errors. */
const OWN_SUBCLASS = /\b_Ansible(?:Tagged|LazyTemplate)(Str|Int|Float|List|Dict|Tuple)\b/g;

const DATE_AND_TIME = [
  /\b\d{4}[-/]\d\d[-/]\d\d[T ]\d\d:\d\d:\d\d(?:\.\d+)?Z?/g,
  /\b[A-Z][a-z]{2}, \d\d [A-Z][a-z]{2} \d{4} \d\d:\d\d:\d\d (?:GMT|[+-]\d{4})/g,
  /\b[A-Z][a-z]{2} [A-Z][a-z]{2} [ \d]\d \d\d:\d\d:\d\d (?:UTC )?\d{4}/g,
];

/** Replaces what must differ between two runs: temporary names, process ids, random keys, and times within a day of now. */
export function scrubText(text: string, replacements: Replacements = []): string {
  let scrubbed = text;
  for (const [found, placeholder] of replacements) scrubbed = scrubbed.replaceAll(found, placeholder);
  for (const [pattern, placeholder] of RULES) scrubbed = scrubbed.replace(pattern, placeholder);
  scrubbed = scrubbed.replace(OWN_SUBCLASS, (_, type: string) => type.toLowerCase());
  for (const pattern of DATE_AND_TIME) {
    scrubbed = scrubbed.replace(pattern, (time) => (isAboutNow(Date.parse(time)) ? '<now>' : time));
  }
  return scrubbed.replace(/\b\d{10}(?:\.\d+)?\b/g, (seconds) =>
    isAboutNow(Number(seconds) * 1000) ? '<now>' : seconds,
  );
}

export function isAboutNow(milliseconds: number): boolean {
  return Math.abs(milliseconds - Date.now()) < DAY_MS;
}

/** As `scrubText`, and in the shadow file the day on which a password was last changed. */
export function scrubFile(path: string, text: string, replacements: Replacements = []): string {
  const scrubbed = scrubText(text, replacements);
  if (!/^\/etc\/shadow-?$/.test(path)) return scrubbed;
  return scrubbed.replace(/^([^:\n]*:[^:\n]*:)(\d+)/gm, (line, start: string, day: string) =>
    isAboutNow((Number(day) + 0.5) * DAY_MS) ? `${start}<today>` : line,
  );
}
