import fc from 'fast-check';

export const VARIABLES = `
  count: 3
  big: 9007199254740993
  ratio: 2.5
  word: Hello wörld
  digits: "42"
  numbers: [3, 1, 2]
  words: [b, A, c]
  table: { a: 1, b: [x], c: { a: null } }
  rows: [{ a: 2, b: x }, { a: 1 }]
  holed: [1, "{{ nope }}"]
  derived: "{{ numbers | map('string') }}"
`;

const oneOf = (choices: string) => fc.constantFrom(...choices.split(/\s*¦\s*/).filter(Boolean));

/** Fills each `_` of a randomly chosen pattern from the next of `parts`, or from the last once they run out. */
function patterns(choices: string, ...parts: fc.Arbitrary<string>[]): fc.Arbitrary<string> {
  return oneOf(choices).chain((pattern) => {
    const pieces = pattern.split(/(?<![a-z])_(?![a-z])/);
    const fillers = pieces.slice(1).map((_, index) => parts[Math.min(index, parts.length - 1)]);
    return fc
      .tuple(...fillers)
      .map((filled) => `(${pieces.map((piece, index) => piece + (filled[index] ?? '')).join('')})`);
  });
}

const smallInteger = fc.integer({ min: -4, max: 9 }).map((value) => (value < 0 ? `(${value})` : String(value)));
const fraction = fc.integer({ min: 0, max: 99_999 }).map((value) => (value / 1000).toFixed(3));
const quoted = fc.string({ unit: fc.constantFrom(...'abAB 1.,-é😀'), maxLength: 6 }).map((text) => `'${text}'`);

const formatSpec = fc
  .tuple(
    ...['<>^= ', '+- ', '# ', '0 ', '179 ', ', '].map((set) => fc.constantFrom(...set, ' ')),
    oneOf('.0¦.3¦.12¦.1'),
    fc.boolean(),
    fc.constantFrom(...'dxfeg%s '),
  )
  .map((parts) => [...parts.slice(0, 6), parts[7] ? parts[6] : '', parts[8]].join('').replaceAll(' ', ''));

const percentSpec = fc
  .tuple(
    fc.subarray([...'-+ #0']),
    fc.constantFrom('', '2', '8'),
    fc.constantFrom('', '.0', '.3'),
    fc.constantFrom(...'dsrxofeg'),
  )
  .map((parts) => `'%${parts.flat().join('')}'`);

/** Mostly well typed, so that most give values; `any` mixes the types, so that errors are compared too. */
export const { any: expressions } = fc.letrec<Record<'number' | 'text' | 'list' | 'truth' | 'any', string>>((tie) => {
  const [number, text, list, truth, any] = [tie('number'), tie('text'), tie('list'), tie('truth'), tie('any')];
  const depth = { maxDepth: 4, depthSize: 'max', depthIdentifier: 'expression' } as const;
  return {
    number: fc.oneof(
      depth,
      fc.oneof(smallInteger, fraction, oneOf('count ¦ big ¦ ratio ¦ true ¦ table.a')),
      patterns('_ + _ ¦ _ - _ ¦ _ * _ ¦ _ / _ ¦ _ // _ ¦ _ % _ ¦ -_ ¦ _ | abs ¦ _ | int ¦ _ | float', number),
      patterns("_ ** _ ¦ _ | round(_) ¦ _ | round(_, 'floor')", number, smallInteger),
      patterns('_ | length ¦ _ | int ¦ _ | float ¦ _ | sum', any),
      patterns('_.find(_) ¦ _.rfind(_) ¦ _.count(_) ¦ _ | wordcount', text),
    ),
    text: fc.oneof(
      depth,
      fc.oneof(quoted, oneOf('word ¦ digits')),
      patterns('_ ~ _ ¦ _ | string ¦ _ | upper ¦ _ | title ¦ _ | capitalize ¦ _ | trim ¦ _ | urlencode', any),
      patterns('_ + _ ¦ _.strip(_) ¦ _.replace(_, _) ¦ _.title() ¦ _.swapcase() ¦ _ | reverse', text),
      patterns(
        '_[_] ¦ _[_:_] ¦ _[_::_] ¦ _ * _ ¦ _.center(_) ¦ _.zfill(_) ¦ _ | wordwrap(_) ¦ _ | indent(_, true)',
        text,
        smallInteger,
      ),
      patterns('_ | join(_)', list, text),
      patterns('_ % _', percentSpec, number),
      patterns(
        '_.format(_)',
        formatSpec.map((spec) => `'{:${spec}}'`),
        number,
      ),
    ),
    list: fc.oneof(
      depth,
      oneOf('numbers ¦ words ¦ rows ¦ holed ¦ derived ¦ [] ¦ table.keys() ¦ table.items()'),
      patterns('[_] ¦ [_, _] ¦ _, _ ¦ _ | list', any),
      patterns(
        "_ + _ ¦ _ | sort ¦ _ | reverse ¦ _ | select ¦ _ | select('defined') ¦ _ | map('string') ¦ _ | map(attribute='a')",
        list,
      ),
      patterns('_[_:_] ¦ _[:_:_] ¦ _ * _ ¦ _ | batch(_) ¦ _ | slice(_)', list, smallInteger),
      patterns('_.split(_) ¦ _.split() ¦ _.rsplit(_, 1) ¦ _.partition(_)', text),
    ),
    truth: fc.oneof(
      depth,
      oneOf('true ¦ false'),
      patterns(
        '_ == _ ¦ _ != _ ¦ _ in _ ¦ _ < _ ¦ not _ ¦ _ is defined ¦ _ is string ¦ _ is sequence ¦ _ is number',
        any,
      ),
      patterns('_ <= _ ¦ _ > _ > _ ¦ _ is odd', number),
      patterns('_ < _ ¦ _ in _ ¦ _.startswith(_) ¦ _.istitle() ¦ _ is lower', text),
    ),
    any: fc.oneof(
      depth,
      oneOf('count ¦ word ¦ numbers ¦ table ¦ none ¦ nope'),
      { arbitrary: number, weight: 2 },
      { arbitrary: text, weight: 2 },
      { arbitrary: list, weight: 2 },
      truth,
      patterns(
        "_ or _ ¦ _ and _ ¦ _ if _ else _ ¦ _ | default(_) ¦ _ | default(_, true) ¦ _.a ¦ _[_] ¦ _ + _ ¦ {'a': _}",
        any,
      ),
      patterns('_ | first ¦ _ | last ¦ _ | max ¦ _[0]', list),
    ),
  };
});
