import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { queryAndBody } from '../../../../src/host/docker/engine/client.js';
import { connectDocker } from '../../../../src/host/docker/engine/connect.js';

/** An engine that misbehaves as a real one cannot be made to. */
async function engineThat(answer) {
  const server = createServer((request, response) =>
    request.url === '/version' ? response.end('{"ApiVersion": "1.41"}') : answer(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return connectDocker({ env: { DOCKER_HOST: `127.0.0.1:${server.address().port}` } });
}

// dockerode takes no signal for this call.
const inspect = (client) => client.getImage('a').inspect();

test('silence ends in a time-out or an abort, which closes the connection', async () => {
  const closed = vi.fn();
  const stop = new AbortController();
  const docker = await engineThat(({ socket }) => {
    socket.on('close', closed);
    stop.abort('enough');
  });
  await expect(docker.call(inspect, { signal: stop.signal })).rejects.toBe('enough');
  await expect.poll(() => closed).toHaveBeenCalledTimes(1);
  await expect(docker.call(inspect, { timeoutSeconds: 0.1 })).rejects.toThrow(
    'does not answer: silent for 0.1 seconds.',
  );
});

test('an answer that breaks off is an error', async () => {
  const docker = await engineThat(({ socket }, response) => response.write('{', () => socket.end()));
  await expect(docker.call(inspect)).rejects.toThrow('does not answer: aborted.');
});

test('a call is made again when the engine had closed the idle connection', async () => {
  const answer = vi.fn((_request, response) => response.end('{"Id": "a"}'));
  const docker = await engineThat(answer.mockImplementationOnce(({ socket }) => socket.destroy()));
  expect(await docker.call(inspect)).toEqual({ Id: 'a' });
  expect(answer).toHaveBeenCalledTimes(2);
});

test.each([
  [404, '{"message": "No such image - a\\n"}', 'No such image - a'],
  [502, `${'x'.repeat(400)}\n`, 'x'.repeat(300)],
  [500, '{"cause":"unknown"}', '{"cause":"unknown"}'],
])("a refusal with status %i gives the engine's own words", async (status, body, reason) => {
  const docker = await engineThat((_request, response) => response.writeHead(status).end(body));
  await expect(docker.call(inspect)).rejects.toMatchObject({ status, reason });
});

test('a container that runs already is no error, and a redirect is not followed', async () => {
  const elsewhere = vi.fn();
  const docker = await engineThat(({ url, socket }, response) => {
    if (url === '/elsewhere') elsewhere();
    const Location = `http://127.0.0.1:${socket.localPort}/elsewhere`;
    response.writeHead(url.includes('start') ? 304 : 301, { Location }).end();
  });
  await docker.call((client) => client.getContainer('a').start());
  await docker.call(inspect);
  expect(elsewhere).not.toHaveBeenCalled();
});

test('an exec that is not handed its connection is an error', async () => {
  const docker = await engineThat((_request, response) => response.end());
  await expect(docker.startExec('a', false)).rejects.toThrow('it does not hand the connection over to a command');
});

test("a container's settings stay out of the address", async () => {
  const docker = await engineThat(async (request, response) =>
    response.end(JSON.stringify({ Id: `${request.url} ${await text(request)}` })),
  );
  const { id } = await docker.call((client) => client.createContainer(queryAndBody({ name: 'a' }, { Env: ['A=b'] })));
  expect(id).toBe('/containers/create?name=a {"Env":["A=b"]}');
});
