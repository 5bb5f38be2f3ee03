// Bundles the command and the library into dist/.
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const outdir = process.argv[2] ?? 'dist';

// Most runs load these, and as hundreds of separate files they would take longer than the rest of start-up.
const BUNDLED = ['zod', 'yaml', 'commander', 'diff', 'execa', 'picocolors', 'fastest-levenshtein'];
// dockerode, a development dependency, is bundled too. It loads these at once, but needs them only for its own ssh and
// TLS, BuildKit and building from a folder. We use none of those, and every run would pay for loading them.
const UNUSED_BY_DOCKERODE = /^(ssh2|@grpc\/.*|protobufjs|uuid|split-ca|tar-fs|@balena\/dockerignore)$/;
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

const slimDockerode = {
  name: 'slim-dockerode',
  setup({ onResolve, onLoad }) {
    const inDockerode = (file) => /node_modules[\\/](dockerode|docker-modem)[\\/]/.test(file);
    onResolve({ filter: UNUSED_BY_DOCKERODE }, ({ path, importer }) =>
      inDockerode(importer) ? { path, namespace: 'left-out' } : undefined,
    );
    onResolve({ filter: /^readable-stream$/ }, ({ importer }) =>
      inDockerode(importer) ? { path: 'node:stream', external: true } : undefined,
    );
    onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {};' }));
  },
};

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vitest', ...Object.keys(dependencies).filter((name) => !BUNDLED.includes(name))],
  plugins: [slimDockerode],
  metafile: true,
  logLevel: 'warning',
};

/** The notices of each package that has code in these builds. */
function notices(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const entries = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
      .map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim());
    if (texts.length === 0) throw new Error(`${name} has no licence file, so it cannot be bundled.`);
    return `== ${name} ${version} (${license}) ==\n\n${texts.join('\n\n')}\n`;
  });
  return ['The files in this folder hold code of the packages below.\n', ...new Set(entries.sort())].join('\n');
}

rmSync(outdir, { recursive: true, force: true });
const builds = await Promise.all([
  build({
    ...shared,
    entryPoints: {
      index: 'src/api/index.ts',
      vitest: 'src/api/vitest.ts',
      sidecars: 'src/host/docker/sidecars/keeper.ts',
    },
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
const launcher = await build({
  ...shared,
  entryPoints: ['src/cli/launch.ts'],
  outfile: `${outdir}/cli.js`,
  format: 'esm',
  define: { BUNDLE_DIGEST: JSON.stringify(digest.digest('hex')) },
});
chmodSync(`${outdir}/cli.js`, 0o755);
writeFileSync(`${outdir}/LICENSES.txt`, notices([...builds, launcher]));
