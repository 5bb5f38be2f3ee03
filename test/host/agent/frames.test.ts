import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeFrame, FrameReader } from '../../../src/host/agent/frames.js';
import { demultiplexer } from '../../../src/host/docker/engine/demultiplex.js';

const bytes = fc.uint8Array().map((array) => Buffer.from(array));

function cut(whole, size) {
  return Array.from({ length: Math.ceil(whole.length / size) }, (_, at) => whole.subarray(at * size, (at + 1) * size));
}

test('messages survive being cut anywhere', () => {
  const message = fc.record(
    { text: fc.string({ unit: 'binary' }), deep: fc.array(fc.record({ bytes })) },
    { noNullPrototype: true },
  );
  const property = fc.property(fc.array(message), fc.integer({ min: 1, max: 50 }), (messages, size) => {
    const reader = new FrameReader();
    const pieces = cut(Buffer.concat(messages.map(encodeFrame)), size);
    expect(pieces.flatMap((piece) => [...reader.read(piece)])).toEqual(messages);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("the engine's two streams survive being cut anywhere", () => {
  const property = fc.property(
    fc.array(fc.tuple(fc.constantFrom(1, 2), bytes)),
    fc.integer({ min: 1, max: 30 }),
    (parts, size) => {
      const seen = { 1: [], 2: [] };
      const whole = Buffer.concat(
        parts.flatMap(([stream, data]) => [Buffer.from([stream, 0, 0, 0, 0, 0, 0, data.length]), data]),
      );
      cut(whole, size).forEach(
        demultiplexer(
          (data) => seen[1].push(data),
          (data) => seen[2].push(data),
        ),
      );
      for (const stream of [1, 2]) {
        expect(Buffer.concat(seen[stream])).toEqual(
          Buffer.concat(parts.filter(([id]) => id === stream).map(([, data]) => data)),
        );
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a frame over the limit is refused before it is gathered', () => {
  expect(() => [...new FrameReader().read(Buffer.alloc(8, 0x7f))]).toThrow('over the limit of 256 MB');
});
