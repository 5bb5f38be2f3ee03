import { isAlias, isMap, isScalar, type ParsedNode, type Scalar, type YAMLMap, type YAMLSeq } from 'yaml';
import { type Location, UnsupportedError } from '../model/errors.js';
import { PyBytes } from '../python/bytes.js';
import { storedKey } from '../python/compare.js';
import { TemplateError } from '../python/errors.js';
import { parseJson } from '../python/json/parse.js';
import {
  Computed,
  Deferred,
  hasTemplateSyntax,
  type Raw,
  type RawDict,
  Template,
  type Value,
} from '../python/values.js';
import { YAML_LIMITS } from './limits.js';
import { locationsOf, type NodeLocations, setLocations } from './locations.js';
import { UNQUOTED_TEMPLATE } from './mistakes.js';
import { readBool, readFloat, readInt, readTimestamp, scalarKind } from './scalars.js';
import type { YamlSource } from './source.js';
import { setTypedTexts, typedText } from './typed-text.js';
import { openVaultedValue } from './vault.js';

export interface ConstructOptions {
  /** Text that holds `{{` becomes a Template. */
  trusted?: boolean | undefined;
  decrypt?: ((ciphertext: string) => Buffer) | undefined;
  warn?: ((message: string, location: Location) => void) | undefined;
  /** Ansible lets the last of two equal keys win. */
  refuseDuplicateKeys?: boolean | undefined;
  /** Plain PyYAML knows neither `!unsafe` nor `!vault`; JSON has numbers of its own, such as `1e3`. */
  dialect: 'ansible' | 'plain' | 'json';
}

interface Anchored {
  value: Raw;
  /** How many values it stands for, aliases written out. */
  size: number;
  typed: string | undefined;
}

const STANDARD = 'tag:yaml.org,2002:';

/** Turns one document's nodes into values. */
export class Constructor {
  private readonly anchors = new Map<string, Anchored | 'open'>();
  private size = 0;
  private aliased = 0;

  constructor(
    private readonly source: YamlSource,
    private readonly options: ConstructOptions,
  ) {}

  build(node: ParsedNode | null, trusted = this.options.trusted ?? false): Raw {
    if (node === null) return null;
    if (isAlias(node)) return this.alias(node.source, node.range[0]);
    const before = this.size++;
    if (node.anchor) this.open(node.anchor, node.range[0]);
    const unsafe = node.tag === '!unsafe' && this.options.dialect === 'ansible';
    const tag = unsafe || node.tag === '!' ? undefined : node.tag?.replace(STANDARD, '!!');
    const safe = trusted && !unsafe;
    let value: Raw;
    if (isScalar(node)) value = this.scalar(node, tag, safe);
    else value = isMap(node) ? this.mapping(node, tag, safe) : this.list(node, tag, safe);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before, typed: this.typed(node, value) });
    return value;
  }

  private open(anchor: string, at: number): void {
    if (this.anchors.has(anchor))
      throw this.source.error(at, `The anchor &${anchor} is defined twice.`, 'Give each anchor its own name.');
    this.anchors.set(anchor, 'open');
  }

  private alias(name: string, at: number): Raw {
    const found = this.anchors.get(name);
    if (!found)
      throw this.source.error(
        at,
        `The alias *${name} has no anchor.`,
        `Define &${name} above it, or quote a value that starts with *.`,
      );
    if (found === 'open')
      throw this.source.error(
        at,
        `The alias *${name} is inside its own anchor.`,
        'A value cannot hold itself: move the alias out.',
      );
    this.size += found.size;
    this.aliased += found.size;
    if (this.aliased > YAML_LIMITS.aliasedValues) {
      throw this.source.pastLimit(
        at,
        `Aliases expand to more than ${YAML_LIMITS.aliasedValues} values.`,
        'Nest fewer aliases inside one another.',
      );
    }
    return found.value;
  }

  private typed(node: ParsedNode | null, value: Raw): string | undefined {
    if (typeof value === 'string' || value instanceof Deferred) return undefined;
    if (isScalar(node)) return node.source;
    const found = isAlias(node) ? this.anchors.get(node.source) : undefined;
    return typeof found === 'object' ? found.typed : undefined;
  }

  private scalar(node: Scalar.Parsed, tag: string | undefined, trusted: boolean): Raw {
    const text = this.textOf(node);
    const at = node.range[0];
    if ((tag === '!vault' || tag === '!vault-encrypted') && this.options.dialect === 'ansible')
      return this.vaulted(text);
    if (this.options.dialect === 'json' && node.type === 'PLAIN') return parseJson(text);
    const kind =
      tag?.replace(/^!!/, '') ??
      ((node.tag === '!' ? text !== '' : node.tag || node.type === 'PLAIN') ? scalarKind(text) : 'str');
    let value: Raw | undefined;
    switch (kind) {
      case 'str':
      case 'python/unicode':
        return trusted && hasTemplateSyntax(text) ? new Template(text, this.source.locate(at)) : text;
      case 'null':
        return null;
      case 'bool':
        value = readBool(text);
        break;
      case 'int':
        value = readInt(text);
        break;
      case 'float':
        value = readFloat(text);
        break;
      case 'timestamp':
        value = readTimestamp(text);
        break;
      case 'binary':
        return new PyBytes(Buffer.from(text, 'base64'));
      case 'merge':
      case 'value':
        throw this.source.error(at, `A bare ${text} is not a value in YAML 1.1.`, `Put quotes around it: "${text}"`);
      default:
        throw this.unknownTag(tag, at);
    }
    if (value === undefined)
      throw this.source.error(
        at,
        `"${text}" is not a valid ${kind}.`,
        'Correct it, or put quotes around it if it is text.',
      );
    return value;
  }

  /** A block of text at the very end of a file has a last line break only if the file does. */
  private textOf({ source, type, range }: Scalar.Parsed): string {
    const { text } = this.source;
    if (!type?.startsWith('BLOCK') || range[1] < text.length || text.endsWith('\n')) return source;
    return this.source.lineAt(text.length).trim() === '' ? source : source.replace(/\n$/, '');
  }

  private vaulted(ciphertext: string): Computed {
    const { decrypt } = this.options;
    let plain: string | undefined;
    return new Computed(() => {
      if (!decrypt) throw new TemplateError('Attempt to use undecryptable variable: no vault password was given.');
      plain ??= openVaultedValue(decrypt, ciphertext);
      return plain;
    });
  }

  private unknownTag(tag: string | undefined, at: number): Error {
    if (tag === '!!set')
      return new UnsupportedError('The YAML tag !!set is not supported.', {
        location: this.source.locate(at),
        fix: 'Use a list.',
      });
    return this.source.error(
      at,
      `The tag ${tag} is not known here.`,
      'Remove the tag, or put quotes around a value that starts with !.',
    );
  }

  private locations(node: ParsedNode): NodeLocations {
    let end = node.range[1] - 1;
    while (end > node.range[0] && this.source.text.charCodeAt(end) <= 32) end--;
    return {
      start: this.source.locate(node.range[0]),
      endLine: this.source.locate(end).line,
      keys: new Map(),
      values: new Map(),
    };
  }

  private list(node: YAMLSeq.Parsed, tag: string | undefined, trusted: boolean): Raw[] {
    if (tag === '!!omap' || tag === '!!pairs') return this.pairs(node, trusted);
    if (tag !== undefined && tag !== '!!seq') throw this.unknownTag(tag, node.range[0]);
    const found = this.locations(node);
    const texts = new Map<Value, string>();
    const list = node.items.map((item, index) => {
      const value = this.build(item, trusted);
      const location = this.source.locate(item.range[0]);
      found.keys.set(index, location);
      found.values.set(index, location);
      const typed = this.typed(item, value);
      if (typed !== undefined) texts.set(index, typed);
      return value;
    });
    setLocations(list, found);
    if (texts.size > 0) setTypedTexts(list, texts);
    return list;
  }

  private pairs(node: YAMLSeq.Parsed, trusted: boolean): Raw[] {
    return this.list(node, undefined, trusted).map((item) => {
      if (item instanceof Map && item.size === 1) return [...item].flat();
      throw this.source.error(
        node.range[0],
        'Each item of this list must be one key with its value.',
        'Remove the tag.',
      );
    });
  }

  private mapping(node: YAMLMap.Parsed, tag: string | undefined, trusted: boolean): RawDict {
    if (tag !== undefined && tag !== '!!map' && tag !== '!!python/dict') throw this.unknownTag(tag, node.range[0]);
    const found = this.locations(node);
    const texts = new Map<Value, string>();
    const own: RawDict = new Map();
    const merged: RawDict[] = [];
    for (const pair of node.items) {
      const at = (pair.key ?? node).range[0];
      if (isScalar(pair.key) && pair.key.type === 'PLAIN' && pair.key.source === '<<') {
        merged.push(...this.mergeSources(this.build(pair.value, trusted), at));
        continue;
      }
      const key = storedKey(own, this.key(pair.key, at));
      if (own.has(key)) this.duplicate(key, at, found.keys.get(key));
      const value = this.build(pair.value, trusted);
      own.set(key, value);
      found.keys.set(key, this.source.locate(at));
      found.values.set(key, this.source.locate(pair.value?.range[0] ?? at));
      const typed = this.typed(pair.value, value);
      if (typed === undefined) texts.delete(key);
      else texts.set(key, typed);
    }
    const dict = merged.length === 0 ? own : merge(merged, own, found, texts);
    setLocations(dict, found);
    if (texts.size > 0) setTypedTexts(dict, texts);
    return dict;
  }

  private key(node: ParsedNode | null, at: number): Value {
    if (isScalar(node) && node.source === '=') return '=';
    const key = this.build(node, false);
    if (key instanceof Map || Array.isArray(key) || key instanceof Deferred) {
      if (this.source.lineAt(at).includes('{{')) throw this.source.error(Math.max(0, at - 1), ...UNQUOTED_TEMPLATE);
      throw this.source.error(at, 'A list or mapping cannot be a key.', 'Put quotes around the key.');
    }
    return key;
  }

  private duplicate(key: Value, at: number, first: Location | undefined): void {
    const cause = `The key "${String(key)}" is a duplicate of the one on line ${first?.line}.`;
    if (this.options.refuseDuplicateKeys)
      throw this.source.error(at, cause, 'Remove one of them, or join their contents.');
    this.options.warn?.(`${cause} Only the last value is used.`, this.source.locate(at));
  }

  /** In rising order of precedence. */
  private mergeSources(value: Raw, at: number): RawDict[] {
    const sources: Raw[] = Array.isArray(value) ? value.toReversed() : [value];
    if (sources.every((item) => item instanceof Map)) return sources;
    throw this.source.error(
      at,
      'Only a mapping or a list of mappings can be merged with <<.',
      'Point << at the anchor of a mapping.',
    );
  }
}

function merge(sources: RawDict[], own: RawDict, found: NodeLocations, texts: Map<Value, string>): RawDict {
  const dict: RawDict = new Map();
  for (const source of sources) {
    const from = locationsOf(source);
    for (const [key, value] of source) {
      dict.set(key, value);
      if (own.has(key)) continue;
      found.keys.set(key, from?.keys.get(key) ?? found.start);
      found.values.set(key, from?.values.get(key) ?? found.start);
      const typed = typedText(source, key);
      if (typed === undefined) texts.delete(key);
      else texts.set(key, typed);
    }
  }
  for (const [key, value] of own) dict.set(key, value);
  return dict;
}
