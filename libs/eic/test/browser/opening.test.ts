/** What `openGraph` takes in a browser, and what it says of all else. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { crc32, gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { MAX_HEADER_BYTES, encodeHeader } from '@eic/eicg';
import { ROOT } from '@eic/testing';
import { specsOf } from '../../src/options/lookup.js';
import { textOf } from './questions.js';
import { NO_CHROMIUM, Site, runIn } from './site.js';

const site = new Site();

test('a server that renders a page can import eic/browser, use it, and exit', () => {
  const script = `
    import { graphFromEdges } from 'eic/browser';
    const graph = await graphFromEdges([['a', 'b', 1.5], ['b', 'c', 2]], { onNotice() {} });
    console.log((await graph.path('a', 'c')).distance, (await graph.diameter()).distance);`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(run).toMatchObject({ status: 0, stdout: '3.5 3.5\n', stderr: '' });
});

describe.skipIf(NO_CHROMIUM)('openGraph in a page', () => {
  let bytes, zipped;
  beforeAll(async () => {
    bytes = readFileSync(site.folder.path(await site.graph('roads', ['grid', 'integers', 3000])));
    zipped = gzipSync(bytes);
    site.folder.write('roads.eicg.gz', zipped);
  });

  test('takes every kind of source', async () => {
    site.answers['/encoded'] = (_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(zipped);
    const found = await site.run(async ({ eic, textOf }) => {
      const download = async (address) => new Uint8Array(await (await fetch(address)).arrayBuffer());
      const [bytes, zipped] = [await download('/roads.eicg'), await download('/roads.eicg.gz')];
      const padded = new Uint8Array(bytes.length + 8);
      padded.set(bytes, 3);
      const trickled = (whole) =>
        new Response(
          new ReadableStream({
            start(controller) {
              for (let at = 0, size = 0; at < whole.length; at += size)
                controller.enqueue(whole.slice(at, at + ++size));
              controller.close();
            },
          }),
        );
      const sources = {
        text: 'roads.eicg?version=2',
        URL: new URL('/roads.eicg', location.href),
        'URL of a Blob': URL.createObjectURL(new Blob([bytes])),
        ArrayBuffer: bytes.slice().buffer,
        'unaligned view': padded.subarray(3, -5),
        DataView: new DataView(padded.buffer, 3, bytes.length),
        Blob: new Blob([bytes]),
        File: new File([bytes], 'roads.eicg'),
        Response: await fetch('/roads.eicg'),
        promise: fetch('/roads.eicg'),
        'small pieces': trickled(bytes),
        'gzip by URL': '/roads.eicg.gz',
        'gzip as bytes': zipped,
        'gzip in small pieces': trickled(zipped),
        'gzip as the encoding': '/encoded',
        'bytes that then change': bytes,
      };
      const found = [];
      for (const [name, source] of Object.entries(sources)) {
        const graph = await eic.openGraph(source);
        if (source === bytes) bytes.fill(0);
        found.push([name, await textOf((await graph.solve(1)).distances)]);
      }
      return found;
    });
    const graph = await site.inNode('roads.eicg');
    const expected = await textOf((await graph.solve(1)).distances);
    await graph.close();
    expect(found).toHaveLength(16);
    for (const [name, distances] of found) expect(distances, name).toBe(expected);
  });

  test('changes a graph as it opens it', async () => {
    const distance = await site.run(async ({ eic }) => {
      const graph = await eic.openGraph('/roads.eicg', { changes: [[1, 3000, 0.5]] });
      return (await graph.path(1, 3000)).distance;
    });
    expect(distance).toBe(0.5);
  });

  test('names the file, and what is wrong with it or with its download', async () => {
    const flipped = (whole, at) => whole.map((byte, index) => (index === at ? byte ^ 1 : byte));
    const send = (body) => (_, response) => response.end(body);
    const huge = { sections: [], bodyBytes: 2 ** 40, blockBytes: 2 ** 16, fileBytes: 2 ** 40 + 2 ** 26 };
    const cases = {
      'damaged-body': [send(flipped(bytes, bytes.length >> 1)), 'DAMAGED_FILE', /checksum/],
      'damaged-end': [send(flipped(bytes, bytes.length - 1)), 'DAMAGED_FILE', /checksum/],
      'damaged-header': [send(flipped(bytes, 20)), 'DAMAGED_FILE', /checksum of its header/],
      cut: [
        send(bytes.subarray(0, -1)),
        'DAMAGED_FILE',
        `only ${bytes.length - 1} of its ${bytes.length} bytes`,
      ],
      'cut-early': [
        send(bytes.subarray(0, 5000)),
        'DAMAGED_FILE',
        `5000 bytes, and its header says ${bytes.length}`,
      ],
      'cut-in-header': [send(bytes.subarray(0, 12)), 'DAMAGED_FILE', /inside its header/],
      longer: [send(Buffer.concat([bytes, Buffer.of(0)])), 'DAMAGED_FILE', /more than the \d+ bytes/],
      'broken-off': [
        (_, response) =>
          response
            .writeHead(200, { 'content-length': bytes.length })
            .write(bytes.subarray(0, 50_000), () => response.socket.end()),
        'IO_FAILURE',
        /the download broke off after \d+/,
      ],
      'no-answer': [(request) => request.socket.destroy(), 'IO_FAILURE', /cannot fetch it/],
      'cut-gzip': [send(zipped.subarray(0, zipped.length >> 1)), 'DAMAGED_FILE', /gzip.* cut or damaged/],
      'damaged-gzip': [send(flipped(zipped, zipped.length - 6)), 'DAMAGED_FILE', /gzip.* cut or damaged/],
      'broken-off-gzip': [
        (_, response) =>
          response
            .writeHead(200, { 'content-length': zipped.length })
            .write(zipped.subarray(0, 5000), () => response.socket.end()),
        'IO_FAILURE',
        /the download broke off/,
      ],
      missing: [undefined, 'IO_FAILURE', /HTTP 404/],
      failing: [(_, response) => response.writeHead(503).end(bytes), 'IO_FAILURE', /HTTP 503/],
      page: [send('\ufeff\n<!DOCTYPE html><title>Sign in</title>'), 'BAD_INPUT', /a page of HTML/],
      'long-page': [send(`<html>${'<p>text'.repeat(20_000)}`), 'BAD_INPUT', /a page of HTML/],
      pointer: [send('version https://git-lfs.github.com/spec/v1\n'), 'BAD_INPUT', /Git LFS/],
      zstd: [send(readFileSync(`${ROOT}/test-data/town.gr.zst`)), 'BAD_INPUT', /zstd/],
      table: [send('from,to\n1,2\n'), 'BAD_INPUT', /not an \.eicg file/],
      empty: [send(''), 'BAD_INPUT', /it is empty/],
      newer: [send(bytes.map((byte, index) => (index === 8 ? 99 : byte))), 'NEWER_FORMAT', /version 99/],
      huge: [
        send(Buffer.concat([encodeHeader(huge, crc32), Buffer.alloc(MAX_HEADER_BYTES)])),
        'LIMIT_EXCEEDED',
        /too large for this browser.* 1048640 MiB/,
      ],
    };
    const page = await site.visit();
    for (const [name, [answer, code, cause]] of Object.entries(cases)) {
      site.answers[`/${name}`] = answer;
      const failure = await runIn(
        page,
        ({ eic, failureOf }, address) => failureOf(eic.openGraph(address)),
        `/${name}?key=secret`,
      );
      expect.soft(failure, name).toMatchObject({ code, message: expect.stringMatching(cause) });
      expect.soft(failure.message, name).toContain(`/${name}`);
      expect.soft(JSON.stringify(failure), name).not.toContain('secret');
    }
  });

  test('stops a download that hangs at its signal', async () => {
    site.answers['/hanging'] = (_, response) => response.write(bytes.subarray(0, 50_000));
    const codes = await site.run(({ eic, failureOf }) =>
      Promise.all(
        ['/hanging', fetch('/hanging?again'), new Promise(() => undefined)].map(async (source, index) => {
          const stopper = new AbortController();
          const stopSoon = () => setTimeout(() => stopper.abort());
          if (index === 2) stopSoon();
          const failure = failureOf(eic.openGraph(source, { signal: stopper.signal, onProgress: stopSoon }));
          return (await failure).code;
        }),
      ),
    );
    expect(codes).toEqual(['ABORTED', 'ABORTED', 'ABORTED']);
  });

  test('refuses what is no source, and passes on what a listener throws', async () => {
    const failures = await site.run(async ({ eic, failureOf }) => {
      const read = await fetch('/roads.eicg');
      await read.arrayBuffer();
      const onProgress = () => {
        throw new Error('mine');
      };
      const calls = [5, undefined, ['/roads.eicg'], read].map((source) => eic.openGraph(source));
      return Promise.all([...calls, eic.openGraph('/roads.eicg', { onProgress })].map(failureOf));
    });
    const refused = (cause) => ({ code: 'BAD_USAGE', message: expect.stringMatching(cause) });
    expect(failures).toMatchObject([
      ...Array(3).fill(refused(/is no graph/)),
      refused(/read already/),
      'Error: mine',
    ]);
  });

  test('refuses by name each option that needs Node', async () => {
    const needingNode = (scope) =>
      specsOf(scope).flatMap(({ name, needsNode }) => (needsNode ? [[scope, name]] : []));
    const cases = ['OpenOptions', 'EdgesOptions', 'GraphologyOptions', 'ChangeOptions'].flatMap(needingNode);
    expect(cases.map(([, name]) => name)).toEqual(
      expect.arrayContaining(['threads', 'memory', 'tempDir', 'format']),
    );
    cases.push(['OpenOptions', 'changes'], ['ChangeOptions', 'changes']);
    const failures = await site.run(async ({ eic, failureOf, graphologyOf }, cases) => {
      const graph = await eic.openGraph('/roads.eicg');
      const calls = {
        OpenOptions: (options) => eic.openGraph('/roads.eicg', options),
        EdgesOptions: (options) => eic.graphFromEdges([[1, 2]], options),
        GraphologyOptions: (options) => eic.graphFromGraphology(graphologyOf([], 'directed'), options),
        ChangeOptions: (options) => graph.with(options),
      };
      return Promise.all(cases.map(([scope, name]) => failureOf(calls[scope]({ [name]: 'file.csv' }))));
    }, cases);
    expect(failures).toMatchObject(
      cases.map(([, name]) => ({
        code: 'BAD_USAGE',
        message: expect.stringMatching(`\`${name}\\b.*works only in Node`),
      })),
    );
  });
});
