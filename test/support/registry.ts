import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';

const TYPE = 'application/vnd.docker';
const digestOf = (data) => `sha256:${createHash('sha256').update(data).digest('hex')}`;

async function tinyImage() {
  const files = pack();
  files.entry({ name: 'mark' }, randomUUID());
  files.finalize();
  const tar = await buffer(files);
  const layer = gzipSync(tar);
  const architecture = process.arch === 'x64' ? 'amd64' : process.arch;
  const rootfs = { type: 'layers', diff_ids: [digestOf(tar)] };
  const config = Buffer.from(JSON.stringify({ architecture, os: 'linux', config: {}, rootfs, history: [{}] }));
  const describe = (kind, data) => ({ mediaType: `${TYPE}.${kind}`, size: data.length, digest: digestOf(data) });
  const manifest = JSON.stringify({
    schemaVersion: 2,
    mediaType: `${TYPE}.distribution.manifest.v2+json`,
    config: describe('container.image.v1+json', config),
    layers: [describe('image.rootfs.diff.tar.gzip', layer)],
  });
  return { manifest, blobs: new Map([layer, config].map((data) => [digestOf(data), data])) };
}

/**
 * A registry on loopback. Each of `names` (`path:tag`) is an image that holds one file. A path that starts with `stuck`
 * never answers. With `login` (`user:password`), it asks for that.
 */
export async function startRegistry(names: string[], login?: string) {
  const { manifest, blobs } = await tinyImage();
  const layerRequests: string[] = [];
  const server = createServer((request, response) => {
    const fail = (status, code, headers = {}) =>
      response
        .writeHead(status, { 'Content-Type': 'application/json', ...headers })
        .end(JSON.stringify({ errors: [{ code, message: code.toLowerCase().replace('_', ' ') }] }));
    if (login && request.headers.authorization !== `Basic ${btoa(login)}`) {
      return fail(401, 'UNAUTHORIZED', { 'WWW-Authenticate': 'Basic realm="test"' });
    }
    const [, path, kind, id] = /^\/v2\/(.+)\/(manifests|blobs)\/(.+)$/.exec(request.url) ?? [];
    if (!path) return response.end('{}');
    if (path.startsWith('stuck')) return undefined;
    if (kind === 'blobs') {
      layerRequests.push(id);
      return response.end(blobs.get(id));
    }
    if (!names.includes(`${path}:${id}`) && id !== digestOf(manifest)) return fail(404, 'MANIFEST_UNKNOWN');
    const headers = {
      'Content-Type': `${TYPE}.distribution.manifest.v2+json`,
      'Content-Length': manifest.length,
      'Docker-Content-Digest': digestOf(manifest),
    };
    return response.writeHead(200, headers).end(manifest);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `127.0.0.1:${server.address().port}`,
    layerRequests,
    [Symbol.dispose]() {
      server.close();
      server.closeAllConnections();
    },
  };
}
