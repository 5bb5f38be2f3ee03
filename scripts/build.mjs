// Bundles the command and the library into dist/.
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';

// Most runs load these, and as hundreds of separate files they would take longer than the rest of start-up.
const BUNDLED = ['zod', 'yaml', 'commander', 'diff', 'execa', 'picocolors', 'fastest-levenshtein'];
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vitest', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
  metafile: true,
  logLevel: 'warning',
};

/** The licence of each package that has code in these builds. */
function licences(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...folders].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : license}\n`;
  });
}

rmSync(outdir, { recursive: true, force: true });
const builds = await Promise.all([
  build({
    ...shared,
    entryPoints: { index: 'src/api/index.ts', vitest: 'src/api/vitest.ts' },
    outdir,
    splitting: true,
    format: 'esm',
    // Bundled CommonJS needs `require` for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
  }),
  // One function, which src/cli/launch.ts compiles and calls. A late import still runs only when it is reached.
  build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outfile: `${outdir}/command.bundle`,
    format: 'cjs',
    supported: { 'dynamic-import': false },
    // Less to read at each start. Names stay, for ROLECALL_DEBUG.
    minifyWhitespace: true,
    lineLimit: 200,
    define: { 'import.meta.url': 'launcherUrl' },
    banner: { js: '(function (require, launcherUrl) {' },
    footer: { js: '})' },
  }),
]);

const digest = createHash('sha1').update(readFileSync(`${outdir}/command.bundle`));
await build({
  ...shared,
  entryPoints: ['src/cli/launch.ts'],
  outfile: `${outdir}/cli.js`,
  format: 'esm',
  define: { BUNDLE_DIGEST: JSON.stringify(digest.digest('hex')) },
});
chmodSync(`${outdir}/cli.js`, 0o755);
writeFileSync(`${outdir}/LICENSES.txt`, licences(builds).join('\n\n'));
