// Writes a program with a check for each export, member and argument of an installed build's declarations.
import { readFileSync } from 'node:fs';
import {
  API,
  type Checker,
  ModuleKind,
  ScriptTarget,
  type Signature,
  SymbolFlags,
  type Type,
  TypeFlags,
} from 'typescript/sync';
import { declarationFile, ENTRY_POINTS } from './exports.js';

/** Whether values of a type go from Rolecall to the user's program, or the other way. */
type Direction = 'Gives' | 'Takes';

const HEAD = `// Written by \`npm run pin-release\`. It compiles as long as a program for this release would.
${Object.entries(ENTRY_POINTS)
  .map(([entryPoint, alias]) => `import type * as ${alias} from '${entryPoint}';`)
  .join('\n')}

type Gives<Now extends Released, Released> = Now;
type Takes<Now, Released extends Now> = Released;
type Json = null | boolean | number | string | Json[] | JsonObject;
type JsonObject = { [key: string]: Json | undefined };
`;

/** docs/library.md says that a scenario is only passed on, and that its fields may change. */
const OPAQUE = ['Scenario'];
const KNOWN_TYPES = ['JsonObject', 'AbortSignal'];

class Checks {
  readonly lines: string[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly exportedTypes: Map<number, string>,
  ) {}

  /** Checks the type that `path` names, and all within it but the exported types, which have checks of their own. */
  add(path: string, type: Type, direction: Direction, isExport = false): void {
    const parts = type.isUnionType() ? type.getTypes() : [type];
    const nameOf = (part: Type) => (isExport ? undefined : this.nameOf(part));
    const whole = type.isUnionType() && parts.every((part) => part.isObjectType()) ? nameOf(type) : undefined;
    if (whole) return void this.lines.push(`${direction}<${path}, ${whole}>`);

    // A later release may give more choices, but must keep these.
    const choices = parts.length > 1 ? parts.filter((part) => part.isStringLiteralType()) : [];
    const textOf = (part: Type): string => {
      if (direction === 'Gives' && choices.some(({ id }) => id === part.id)) return 'string';
      if (!part.isObjectType()) return part.isBooleanLiteralType() && parts.length > 1 ? 'boolean' : this.print(part);
      const given = this.checker.isArrayType(part) ? 'unknown[]' : 'object';
      return nameOf(part) ?? (direction === 'Gives' ? given : this.leastValue(part));
    };
    this.lines.push(`${direction}<${path}, ${[...new Set(parts.map(textOf))].join(' | ')}>`);
    if (direction === 'Gives' && choices.length > 0)
      this.lines.push(`Takes<${path}, ${choices.map((part) => this.print(part)).join(' | ')}>`);

    const objects = parts.filter((part) => part.isObjectType() && !nameOf(part));
    for (const part of objects) {
      const narrowed = objects.length > 1 ? this.tagOf(part) : 'object';
      this.addWithin(parts.length > 1 ? `Extract<${path}, ${narrowed}>` : path, part, direction);
    }
  }

  private addWithin(path: string, type: Type, direction: Direction): void {
    if (type.isTypeReference() && (this.checker.isArrayType(type) || type.getSymbol()?.name === 'Promise')) {
      const inner = this.checker.isArrayType(type) ? `${path}[number]` : `Awaited<${path}>`;
      for (const each of this.checker.getTypeArguments(type)) this.add(inner, each, direction);
      return;
    }
    for (const signature of type.getCallSignatures()) {
      this.addArguments(`Parameters<${path}>`, signature, direction);
      const returned = signature.getReturnType();
      if (!(returned.flags & TypeFlags.Void)) this.add(`ReturnType<${path}>`, returned, direction);
    }
    const constructors = type.getConstructSignatures();
    for (const signature of constructors) this.addArguments(`ConstructorParameters<${path}>`, signature, direction);
    if (constructors.length > 0) return;

    for (const { valueType } of type.getIndexInfos()) this.add(`${path}[string]`, valueType, direction);
    for (const property of type.getProperties()) {
      const member = this.checker.getTypeOfSymbol(property);
      const symbol = /^__@(\w+)/.exec(property.escapedName)?.[1];
      const key = symbol ? `typeof Symbol.${symbol}` : `'${property.name}'`;
      // Declarations give private members no type.
      if (!(member.flags & TypeFlags.Any)) this.add(`${path}[${key}]`, member, direction);
    }
  }

  private addArguments(path: string, signature: Signature, ofFunction: Direction): void {
    const direction = ofFunction === 'Gives' ? 'Takes' : 'Gives';
    const types = signature.getParameters().map((parameter) => this.checker.getTypeOfSymbol(parameter));
    for (const [index, type] of types.entries()) {
      const isRest = signature.hasRestParameter && index === types.length - 1;
      this.add(`${path}[${index}]`, isRest ? signature.getTypeParameterAtPosition(index) : type, direction);
    }
    if (direction === 'Gives') return;
    const required = types.filter((type) => type.getNonNullableType().id === type.id);
    this.lines.push(`Takes<${path}, [${required.map(() => 'never').join(', ')}]>`);
  }

  /** A type with only what was required, which a newly required member would refuse. */
  private leastValue(type: Type): string {
    if (this.checker.isArrayType(type)) return 'never[]';
    if (type.getCallSignatures().length > 0) return '(() => void)';
    const required = type.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional));
    return `{${required.map(({ name }) => `${name}: never`).join('; ')}}`;
  }

  private tagOf(type: Type): string {
    const tag = type.getProperty('type');
    if (!tag) throw new Error(`Cannot tell ${this.print(type)} from the rest of its union, as it has no "type".`);
    return `{ type: ${this.print(this.checker.getTypeOfSymbol(tag))} }`;
  }

  private nameOf(type: Type): string | undefined {
    return this.exportedTypes.get(type.id) ?? KNOWN_TYPES.find((name) => name === type.getSymbol()?.name);
  }

  private print(type: Type): string {
    return this.checker.typeToString(type);
  }
}

export function typesProgram(project: string): string {
  const api = new API({ cwd: project });
  try {
    const files = Object.keys(ENTRY_POINTS).map((entryPoint) => declarationFile(project, entryPoint));
    const options = { strict: true, module: ModuleKind.NodeNext, target: ScriptTarget.ESNext, types: ['node'] };
    const { checker } = api.createProgram(files, options).getProject();
    const exports = Object.entries(ENTRY_POINTS).flatMap(([entryPoint, alias]) => {
      const module = checker.getSymbolOfSourceFile(declarationFile(project, entryPoint));
      if (!module) throw new Error(`${entryPoint} has no declarations.`);
      return checker.getExportsOfModule(module).map((each) => {
        const symbol = each.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
        const type = symbol.flags & SymbolFlags.Type ? checker.getDeclaredTypeOfSymbol(symbol) : undefined;
        // A class that is exported as a type alone has no constructor for users.
        const asTypeAlone = new RegExp(
          `\\btype (\\w+ as )?${each.name}\\b|export type \\{[^}]*\\b${each.name}\\b`,
        ).test(readFileSync(declarationFile(project, entryPoint), 'utf8'));
        const value = symbol.flags & SymbolFlags.Value && !asTypeAlone ? checker.getTypeOfSymbol(symbol) : undefined;
        return { name: each.name, path: `${alias}.${each.name}`, type, value };
      });
    });
    const named = exports.toReversed().flatMap(({ path, type }) => (type ? [[type.id, path] as const] : []));
    const checks = new Checks(checker, new Map(named));
    for (const { name, path, type, value } of exports.toSorted((a, b) => a.path.localeCompare(b.path, 'en'))) {
      if (OPAQUE.includes(name)) checks.lines.push(`Gives<${path}, object>`);
      else if (type) checks.add(path, type, name.endsWith('Options') ? 'Takes' : 'Gives', true);
      if (value) checks.add(`typeof ${path}`, value, 'Gives', true);
    }
    return `${HEAD}\nexport type Checks = [\n${checks.lines.map((line) => `  ${line},\n`).join('')}];\n`;
  } finally {
    api.close();
  }
}
