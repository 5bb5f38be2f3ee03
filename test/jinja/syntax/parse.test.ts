import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from '../../../src/jinja/syntax/parse.js';
import { createTemplar, mapScope } from '../../../src/jinja/templar.js';
import { RolecallError } from '../../../src/model/errors.js';
import { toDict } from '../../../src/python/convert.js';
import { TemplateError } from '../../../src/python/errors.js';
import { Template } from '../../../src/python/values.js';

const words = (text: string) => fc.constantFrom(...text.split(' '));

const code = fc
  .array(
    words(
      `x table list loop self super constructor __proto__ 0 1 2.5 'a' "\\x" '%s' none ( ) [ ] { } , : . = + - * ** / % ~ | < == is in not and if else upper map default range as import recursive`,
    ),
    { maxLength: 7 },
  )
  .map((parts) => parts.join(' '));

const tags = words(
  'if elif else endif for endfor set endset macro endmacro call endcall filter endfilter with endwith block endblock raw endraw include import from extends print',
);

const source = fc
  .array(
    fc.oneof(
      code.map((text) => `{{ ${text} }}`),
      fc.tuple(tags, code).map(([tag, text]) => `{% ${tag} ${text} %}`),
      tags.map((tag) => `{% ${tag} %}`),
      words('{{ }} {% %} {# #} {%- -%} \' " \\ \n \r #jinja2: :'),
      fc.string({ unit: 'binary', maxLength: 3 }),
    ),
    { maxLength: 5 },
  )
  .map((parts) => parts.join(''));

function returnsOrRaisesOurs(run: () => unknown): void {
  try {
    run();
  } catch (error) {
    expect(error instanceof TemplateError || error instanceof RolecallError, String(error)).toBe(true);
  }
}

test('the parser returns, or raises an error of ours', () => {
  const kinds = fc.constantFrom('expression', 'inline', 'file');
  const property = fc.property(fc.oneof(source, code), kinds, (text, kind) =>
    returnsOrRaisesOurs(() => parse(text, kind)),
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test('so does rendering', () => {
  const templar = createTemplar(mapScope(toDict({ x: 'text', table: { x: 1 }, list: [1, 2] })));
  const property = fc.property(source, (text) => returnsOrRaisesOurs(() => templar.resolve(new Template(text))));
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
