import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execaSync } from 'execa';
import { chromium } from 'playwright-core';

/** Throws unless the text is valid by junit.xsd. */
export function validateJunit(xml: string): void {
  execaSync('xmllint', ['--noout', '--schema', join(import.meta.dirname, 'junit.xsd'), '-'], { input: xml });
}

export function xpath(xml: string, expression: string): string {
  return execaSync('xmllint', ['--xpath', expression, '-'], { input: xml }).stdout;
}

/** What the Actions runner would take for a command: `::` first on a line, or the older `##[` anywhere in one. */
export function workflowCommands(log: string) {
  return log
    .split(/\r\n|\r|\n/)
    .filter((line) => /^\s*::|##\[/.test(line))
    .map((line) => {
      const [, name = line, properties = '', message = ''] = /^::([\w-]+) ?(.*?)::(.*)$/s.exec(line) ?? [];
      const pairs = properties.split(',').flatMap((pair) => (pair ? [pair.split(/=(.*)/s, 2)] : []));
      const decoded = Object.fromEntries(pairs.map(([key, value]) => [key, decodeURIComponent(value)]));
      return { command: name, ...decoded, message: decodeURIComponent(message) };
    });
}

export function launchBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = ['chromium', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium or google-chrome on PATH.');
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath, args });
}
