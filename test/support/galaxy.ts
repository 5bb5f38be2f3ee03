import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { onTestFinished } from 'vitest';

type Entries = Record<string, string | { link: string }>;

const sha256 = (data) => createHash('sha256').update(data).digest('hex');

export async function tarball(entries: Entries): Promise<Buffer> {
  const files = pack();
  for (const [name, content] of Object.entries(entries)) {
    if (typeof content === 'string') files.entry({ name }, content);
    else files.entry({ name, type: 'symlink', linkname: content.link });
  }
  files.finalize();
  return gzipSync(await buffer(files));
}

/** What `ansible-galaxy collection build` would make. */
function collectionTarball(fullName: string, version: string, dependencies: object): Promise<Buffer> {
  const [namespace, name] = fullName.split('.');
  const files = JSON.stringify({ format: 1, files: [{ name: '.', ftype: 'dir', format: 1 }] });
  const manifest = {
    format: 1,
    collection_info: { namespace, name, version, dependencies, authors: [], readme: 'README.md' },
    file_manifest_file: { name: 'FILES.json', ftype: 'file', chksum_type: 'sha256', chksum_sha256: sha256(files) },
  };
  return tarball({ 'MANIFEST.json': JSON.stringify(manifest), 'FILES.json': files });
}

export interface GalaxyContent {
  /** Files by version by name. */
  roles?: Record<string, Record<string, Entries>>;
  /** Dependencies by version by name. */
  collections?: Record<string, Record<string, object>>;
  /** By path. `stuck` never answers. */
  files?: Record<string, Buffer>;
}

/** As much of Galaxy as ansible-galaxy asks for, on loopback, until the test ends. */
export async function startGalaxy({ roles = {}, collections = {}, files = {} }: GalaxyContent) {
  const requests: string[] = [];
  const answers = new Map<string, unknown>(Object.entries(files));
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://galaxy');
    requests.push(pathname);
    if (pathname.includes('stuck')) return;
    const role = `${searchParams.get('owner__username')}.${searchParams.get('name')}`;
    const search = { results: role in roles ? [{ id: role, name: role, github_user: 'a', github_repo: 'b' }] : [] };
    const answer = pathname === '/api/v1/roles/' ? search : answers.get(pathname.replace(/\/$/, ''));
    if (answer === undefined) response.writeHead(404).end('{}');
    else response.end(Buffer.isBuffer(answer) ? answer : JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;

  answers.set('/api', { available_versions: { v1: 'v1/', v3: 'v3/' } });
  for (const [name, versions] of Object.entries(roles)) {
    const results = Object.keys(versions).map((each) => ({
      name: each,
      download_url: `${url}/${name}-${each}.tar.gz`,
    }));
    answers.set(`/api/v1/roles/${name}/versions`, { results });
    for (const [version, entries] of Object.entries(versions))
      answers.set(`/${name}-${version}.tar.gz`, await tarball(entries));
  }
  for (const [fullName, versions] of Object.entries(collections)) {
    const [namespace, name] = fullName.split('.');
    const home = `/api/v3/collections/${namespace}/${name}`;
    answers.set(home, { created_at: '', updated_at: '' });
    answers.set(`${home}/versions`, { data: Object.keys(versions).map((version) => ({ version })), links: {} });
    for (const [version, dependencies] of Object.entries(versions)) {
      const archive = await collectionTarball(fullName, version, dependencies);
      const path = `/${namespace}-${name}-${version}.tar.gz`;
      answers.set(path, archive);
      answers.set(`${home}/versions/${version}`, {
        namespace: { name: namespace },
        collection: { name },
        version,
        href: `${url}${home}/versions/${version}/`,
        download_url: url + path,
        artifact: { sha256: sha256(archive) },
        metadata: { dependencies },
      });
    }
  }
  return { url, requests };
}
