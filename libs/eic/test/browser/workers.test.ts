/** Where a page's work runs, and how it is followed, stopped and ended. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from '@eic/testing';
import { answersOn, inTurn, manyRoutes, searches } from './questions.js';
import { NO_CHROMIUM, Site, callOf, runIn } from './site.js';

const site = new Site();

async function inNode(address, questions) {
  const graph = await site.inNode(address);
  return inTurn(await questions(graph)).finally(() => graph.close());
}

describe.skipIf(NO_CHROMIUM)('eic in a page', () => {
  /** Roads whose trees are brief, and a network whose trees are long. */
  let roads, network;
  beforeAll(async () => {
    roads = await site.graph('roads', ['grid', 'integers', 5000]);
    network = await site.graph('network', ['uniform', 'equal', 27_000]);
  });

  test('needs no shared memory, starts a worker only for a long call, and ends it on closing', async () => {
    const page = await site.visit();
    const asked = site.host.requested.length;
    const brief = await runIn(
      page,
      async ({ eic, workers, somePairs }, address) => {
        const graph = (globalThis.graph = await eic.openGraph(address));
        for (const [from, to] of somePairs(graph, 20)) await graph.path(from, to);
        return { crossOriginIsolated, shared: typeof SharedArrayBuffer, started: workers.started };
      },
      roads,
    );
    expect(brief).toEqual({ crossOriginIsolated: false, shared: 'undefined', started: 0 });
    expect(site.host.requested.slice(asked).filter((path) => path.includes('worker'))).toEqual([]);

    await runIn(page, async ({ someIds }) => {
      for (const count of [3, 4])
        await graph.centrality({ measure: ['closeness'], sources: someIds(graph, count) });
      await (await graph.with({ changes: [[1, 4000, 5]] })).close();
    });
    expect(await runIn(page, ({ workers }) => workers)).toMatchObject({ started: 2, running: 1 });
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(1);

    const late = await runIn(page, async ({ failureOf }) => {
      const underWay = graph.centrality({ measure: ['closeness'], sources: [1] });
      await Promise.all([graph.close(), underWay]);
      return failureOf(graph.path(1, 2));
    });
    expect(late.code).toBe('CLOSED');
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
  });

  test.for([
    [
      'level-steps',
      () => network,
      ({ someIds }) => graph.centrality({ measure: ['closeness'], sources: someIds(graph, 128) }),
    ],
    [
      'phast-16',
      () => roads,
      ({ someIds }) => graph.centrality({ measure: ['closeness'], sources: someIds(graph, 128) }),
    ],
    [
      'target-paths',
      () => site.graph('decimal', ['grid', 'uniform', 5000]),
      ({ someIds }) => graph.matrix(someIds(graph, 500), someIds(graph, 100, 1)),
    ],
  ])('runs the vector kernel %s in its worker', async ([name, graphOf, ask]) => {
    const address = await graphOf();
    const page = await site.visit();
    const [worker] = await Promise.all([
      page.waitForEvent('worker'),
      runIn(
        page,
        async ({ eic }, address) => {
          globalThis.graph = await eic.openGraph(address);
          await graph.access([1], { limit: 1, sources: [1] });
        },
        address,
      ),
    ]);
    await worker.evaluate(() => {
      const { Instance } = WebAssembly;
      globalThis.called = new Set();
      WebAssembly.Instance = function (module) {
        const { exports } = new Instance(module);
        const names = Object.keys(exports).join();
        const watched =
          (value) =>
          (...args) => (called.add(names), value(...args));
        const entries = Object.entries(exports).map(([key, value]) => [
          key,
          typeof value === 'function' ? watched(value) : value,
        ]);
        return { exports: Object.fromEntries(entries) };
      };
    });
    await runIn(page, `async (kit) => void (await (${ask})(kit))`);
    const { exports } = new WebAssembly.Instance(
      new WebAssembly.Module(readFileSync(join(ROOT, `dist/${name}.wasm`))),
    );
    expect(await worker.evaluate(() => [...called])).toContain(Object.keys(exports).join());
  });

  test('answers overlapping calls as Node answers them in turn, with one worker for each graph', async () => {
    const { answers, started } = await site.run(
      async ({ eic, atOnce, searches, workers }, addresses) => ({
        answers: await Promise.all(
          addresses.map(async (address) => atOnce(await searches(await eic.openGraph(address)))),
        ),
        started: workers.started,
      }),
      [roads, network],
    );
    expect(answers).toEqual([await inNode(roads, searches), await inNode(network, searches)]);
    expect(started).toBe(2);
  });

  test('gives the event loop turns during long calls, and reports their progress', async () => {
    const calls = await site.run(
      async ({ eic, turnsDuring, someIds, somePairs }, addresses) => {
        const [roads, network] = await Promise.all(addresses.map((address) => eic.openGraph(address)));
        const edges = Array.from({ length: 20_000 }, (_, index) => [index, index >> 1, 1 + (index % 7)]);
        const calls = {
          open: (options) => eic.openGraph(addresses[1], options),
          solve: (options) => network.solve(1, options),
          matrix: (options) => network.matrix(someIds(network, 300), [1, 2], options),
          paths: (options) => roads.paths(somePairs(roads, 5000), options),
          access: (options) => roads.access(someIds(roads, 500), { ...options, limit: 500 }),
          centrality: (options) =>
            roads.centrality({ ...options, measure: ['betweenness'], randomSources: 40 }),
          diameter: (options) => roads.diameter(options),
          with: (options) => roads.with({ ...options, changes: [[1, 4000, 5]] }),
          build: (options) => eic.graphFromEdges(edges, options),
        };
        // Loading a worker gives turns too, which would hide a call that gives none.
        for (const graph of [roads, network]) await graph.access([1], { limit: 1, sources: [1] });
        const seen = {};
        for (const [name, call] of Object.entries(calls)) {
          const progress = [];
          seen[name] = {
            turns: await turnsDuring(() => call({ onProgress: (each) => progress.push({ ...each }) })),
            progress,
          };
        }
        return seen;
      },
      [roads, network],
    );
    for (const [name, { turns }] of Object.entries(calls)) expect(turns, name).toBeGreaterThan(0);
    for (const name of ['open', 'solve', 'matrix', 'paths', 'access', 'centrality']) {
      const done = calls[name].progress.map(({ done }) => done);
      expect(done, name).toEqual(done.toSorted((first, second) => first - second));
      expect(done.at(-1), name).toBe(calls[name].progress.at(-1).total);
    }
    expect(calls.open.progress.at(-1)).toMatchObject({
      unit: 'bytes',
      done: readFileSync(site.folder.path(network)).length,
    });
    for (const name of ['diameter', 'build']) expect(calls[name].progress, name).not.toEqual([]);
  });

  test('stops each kind of call at its signal, and answers the next', async () => {
    const { codes, answers, running } = await site.run(async (kit, address) => {
      const { eic, failureOf, someIds, somePairs, workers } = kit;
      const graph = await eic.openGraph(address);
      const edges = Array.from({ length: 20_000 }, (_, index) => [index, index >> 1, 1]);
      const codes = [];
      for (const call of [
        (options) => eic.openGraph(address, options),
        (options) => graph.centrality({ ...options, measure: ['betweenness'] }),
        (options) => graph.matrix(someIds(graph, 2000), someIds(graph, 2000), options),
        (options) => graph.paths(somePairs(graph, 3000), options),
        (options) => graph.diameter(options),
        (options) => eic.graphFromEdges(edges, options),
      ]) {
        const stopper = new AbortController();
        const onProgress = ({ done }) => done > 0 && stopper.abort();
        codes.push((await failureOf(call({ signal: stopper.signal, onProgress }))).code);
        codes.push((await failureOf(call({ signal: stopper.signal }))).code);
      }
      const stopper = new AbortController();
      workers.withheld = 'change';
      const changing = failureOf(graph.with({ changes: [[1, 2, 3]], signal: stopper.signal }));
      await kit.until(() => !workers.withheld);
      stopper.abort();
      codes.push((await changing).code);
      const answers = await kit.inTurn(await kit.searches(graph));
      await graph.close();
      return { codes, answers, running: workers.running };
    }, roads);
    expect(codes).toEqual(Array(13).fill('ABORTED'));
    expect(answers).toEqual(await inNode(roads, searches));
    expect(running).toBe(0);
  });

  test('replaces a worker that is still busy after an abort, and gives the new one the hub labels', async () => {
    const seen = await site.run(async ({ eic, failureOf, inTurn, manyRoutes, until, workers }, address) => {
      const graph = await eic.openGraph(address);
      const { distances } = manyRoutes(graph);
      const before = await inTurn({ distances });
      const jobsBefore = workers.jobs.splice(0);
      const stopper = new AbortController();
      workers.withheld = 'analysis';
      const stopped = failureOf(graph.centrality({ measure: ['betweenness'], signal: stopper.signal }));
      await until(() => !workers.withheld);
      const waiting = inTurn({ distances });
      stopper.abort();
      return { before, jobsBefore, code: (await stopped).code, after: await waiting, ...workers };
    }, roads);
    const expected = await inNode(roads, (graph) => ({ distances: manyRoutes(graph).distances }));
    expect(seen).toMatchObject({
      code: 'ABORTED',
      before: expected,
      after: expected,
      started: 2,
      running: 1,
    });
    expect(seen.jobsBefore).toContain('build labels');
    expect(seen.jobs.filter((job) => job !== 'analysis').slice(0, 2)).toEqual(['copy piece', 'adopt labels']);
  });

  test("copies an analysis's setup to the worker once, and not with each group", async () => {
    const { jobs, setups } = await site.run(async ({ eic, workers, someIds }, address) => {
      const graph = await eic.openGraph(address);
      await graph.matrix(undefined, someIds(graph, 50), { closest: 2 });
      return workers;
    }, roads);
    expect(jobs.filter((job) => job === 'analysis').length).toBeGreaterThan(100);
    // One for the samples and the labels, and one for the pairs.
    expect(setups).toBe(2);
  });

  test('goes on routing when the network is gone, and names that where a call needs more code', async () => {
    const page = await site.visit();
    await runIn(
      page,
      async ({ eic }, address) => {
        globalThis.notices = [];
        globalThis.graph = await eic.openGraph(address, { onNotice: (notice) => notices.push(notice) });
      },
      roads,
    );
    await page.route('**/*', (route) => route.abort('internetdisconnected'));
    const seen = await runIn(page, async ({ failureOf, inTurn, manyRoutes }) => ({
      answers: await inTurn({ distances: manyRoutes(graph).distances }),
      failures: [await failureOf(graph.diameter()), await failureOf(graph.with({ changes: [[1, 2, 3]] }))],
      notices,
    }));
    expect(seen).toMatchObject({
      answers: await inNode(roads, (graph) => ({ distances: manyRoutes(graph).distances })),
      failures: Array(2).fill({ code: 'IO_FAILURE', message: expect.stringMatching(/cannot be loaded/) }),
      notices: [expect.stringMatching(/code cannot be fetched/)],
    });
  });

  test("runs inside the user's own Web Worker", async () => {
    const ask = async ({ eic, answersOn, workers }, address) => ({
      answers: await answersOn(await eic.openGraph(address), ['searches', 'changes']),
      hasDocument: 'document' in globalThis,
      started: workers.started,
    });
    site.folder.write('own.js', `import '/page.js'; ${callOf(ask, roads)}.catch(String).then(postMessage);`);
    const said = await site.run(
      () =>
        new Promise((resolve, reject) =>
          Object.assign(new Worker('/own.js', { type: 'module' }), {
            onmessage: ({ data }) => resolve(data),
            onerror: reject,
          }),
        ),
    );
    const answers = await answersOn(await site.inNode(roads), ['searches', 'changes']);
    expect(said).toMatchObject({ answers, hasDocument: false });
    expect(said.started).toBeGreaterThan(0);
  });

  test.for([
    ["default-src 'self'", { hasWorkers: false, hasWasm: false }],
    ["default-src 'self'; script-src 'self' 'wasm-unsafe-eval'", { hasWorkers: false, hasWasm: true }],
    ["default-src 'self'; worker-src blob:", { hasWorkers: true, hasWasm: false }],
  ])('gives the same answers under the policy %s', async ([policy, { hasWorkers, hasWasm }]) => {
    site.answers['/strict'] = (_, response) =>
      response
        .writeHead(200, { 'content-type': 'text/html', 'content-security-policy': policy })
        .end(readFileSync(site.folder.path('index.html')));
    const seen = await runIn(
      await site.visit('/strict'),
      async ({ eic, answersOn, failureOf, workers }, address) => {
        const notices = [];
        const graph = await eic.openGraph(address, { onNotice: (notice) => notices.push(notice) });
        const stopper = new AbortController();
        // Only a turn of the event loop lets this timer fire.
        const onProgress = () => setTimeout(() => stopper.abort());
        const { code } = await failureOf(
          graph.centrality({ measure: ['betweenness'], signal: stopper.signal, onProgress }),
        );
        const answers = await answersOn(graph, ['searches', 'changes']);
        const hasWasm = await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)).then(
          () => true,
          () => false,
        );
        return { code, answers, notices, hasWasm, hasWorkers: workers.jobs.length > 0 };
      },
      roads,
    );
    const answers = await answersOn(await site.inNode(roads), ['searches', 'changes']);
    expect(seen).toMatchObject({ code: 'ABORTED', answers, hasWorkers, hasWasm });
    expect(
      seen.notices
        .filter((notice) => notice.includes('worker-src blob:'))
        .map((notice) => /so (.*) holds up/.exec(notice)[1]),
    ).toEqual(hasWorkers ? [] : ['a long search', 'building the graph']);
  });
});
