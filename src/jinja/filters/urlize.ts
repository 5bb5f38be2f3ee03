import { isTruthy } from '../../python/compare.js';
import { toList } from '../../python/iterate.js';
import { escapeHtml } from '../../python/markup.js';
import { expectInteger, expectString } from '../../python/signature.js';
import { pySplit } from '../../python/split.js';
import { defineFilter } from '../define-plugin.js';

const LABEL = '[\\p{L}\\p{N}_%-]';
const HOSTS = [
  `(?:https?://|www\\.)(?:${LABEL}+\\.)*(?:[a-z]{2,63}|xn--[\\w%]{2,59})`,
  `(?:${LABEL}{2,63}\\.)+(?:com|net|int|edu|gov|org|info|mil)`,
  'https?://(?:\\d{1,3}(?:\\.\\d{1,3}){3}|\\[(?:[\\da-f]{0,4}:){2}(?:[\\da-f]{0,4}:?){1,6}\\])',
];
const WEB_ADDRESS = new RegExp(`^(?:${HOSTS.join('|')})(?::\\d{1,5})?(?:[/?#]\\S*)?$`, 'iu');
const MAIL_ADDRESS = /^\S+@\w[\w.-]*\.\w+$/;

/** Parts a word from the punctuation round it, leaving it the closing brackets that it opened. */
function peel(word: string): [before: string, core: string, after: string] {
  const before = /^(?:\(|&lt;)*/.exec(word)?.[0] ?? '';
  let after = /(?:[).,]|&gt;)*$/.exec(word.slice(before.length))?.[0] ?? '';
  let core = word.slice(before.length, word.length - after.length);
  for (const [open, close] of [
    ['(', ')'],
    ['&lt;', '&gt;'],
  ] as const) {
    const opened = core.split(open).length;
    if (opened <= core.split(close).length) continue;
    for (let left = opened - 1; left > 0 && after.includes(close); left--) {
      const end = after.indexOf(close) + close.length;
      [core, after] = [core + after.slice(0, end), after.slice(end)];
    }
  }
  return [before, core, after];
}

export const urlize = defineFilter(
  { trim_url_limit: null, nofollow: false, target: null, rel: null, extra_schemes: null },
  (input, { trim_url_limit, nofollow, target, rel, extra_schemes }) => {
    const relations = new Set([
      ...pySplit(expectString(rel ?? ''), null),
      'noopener',
      ...(isTruthy(nofollow) ? ['nofollow'] : []),
    ]);
    const attributes = ` rel="${escapeHtml([...relations].sort().join(' ')).text}"${isTruthy(target) ? ` target="${escapeHtml(target).text}"` : ''}`;
    const limit = trim_url_limit === null ? Infinity : expectInteger(trim_url_limit);
    const schemes = toList(extra_schemes ?? []).map((scheme) => expectString(scheme));

    function link(text: string): string {
      if (WEB_ADDRESS.test(text)) {
        const shown = text.length > limit ? `${text.slice(0, limit)}...` : text;
        return `<a href="${/^https?:\/\//.test(text) ? '' : 'https://'}${text}"${attributes}>${shown}</a>`;
      }
      const address = text.replace(/^mailto:/, '');
      if (MAIL_ADDRESS.test(address) && (address !== text || !/^www\.|^@|:/.test(text))) {
        return `<a href="mailto:${address}">${address}</a>`;
      }
      return schemes.some((scheme) => text !== scheme && text.startsWith(scheme))
        ? `<a href="${text}"${attributes}>${text}</a>`
        : text;
    }

    return escapeHtml(input).text.replace(/\S+/g, (word) => {
      const [before, core, after] = peel(word);
      return before + link(core) + after;
    });
  },
);
