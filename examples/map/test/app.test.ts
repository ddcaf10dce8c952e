/** Uses the example app in Chromium, served as `npm run example` serves it. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { convert, openGraph } from 'eic';
import { createServer } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { ROOT, TOWN, hasChromium, launchChromium, scratchFolder } from '@eic/testing';
import { Visitor } from './visitor.js';

const APP = join(ROOT, 'examples/map');
const SAMPLE = join(APP, 'public/town.eicg');
const VILLAGE = join(ROOT, 'test-data/village.osm');
const CREDIT = '© OpenStreetMap contributors';
const ROUTE_BLUE = [0x14, 0x59, 0xc7];
const scratch = scratchFolder();

async function converted(input, options = {}) {
  const output = scratch.fresh().path('graph.eicg');
  await convert(input, output, options);
  return readFileSync(output);
}

describe.skipIf(!hasChromium())('the example app', () => {
  let server, browser, town, desktop, visitor;

  async function visit(options, prepare?) {
    visitor = new Visitor(await browser.newPage(options), server.resolvedUrls.local[0]);
    await prepare?.(visitor.page);
    await visitor.arrive();
    return visitor;
  }

  /** Loading the page takes longer than most tests, so those on a desktop share one, each with its own file. */
  async function atDesktop(name = 'town.eicg', bytes = readFileSync(SAMPLE)) {
    visitor = desktop ??= await visit({ viewport: { width: 1000, height: 640 } });
    await visitor.drop(name, bytes);
    return visitor;
  }

  async function expectRouteOfNode({ page }) {
    const [from, to, distance] = await page.locator('dd').allTextContents();
    const route = await town.path(from, to, { show: ['name'] });
    const names = route.columns.name.slice(1).filter((name, at, all) => name !== all[at - 1]);
    expect(distance).toBe(`${route.distance} seconds`);
    expect(names.length).toBeGreaterThan(1);
    expect(await page.locator('.legs .name').allTextContents()).toEqual(names);
  }

  beforeAll(async () => {
    execFileSync(process.execPath, ['--import', 'tsx', join(APP, 'make-sample.ts')], { cwd: ROOT });
    const settings = { root: APP, cacheDir: scratch.path('vite'), server: { port: 0, watch: null } };
    server = await (await createServer({ ...settings, logLevel: 'error' })).listen();
    [browser, town] = await Promise.all([launchChromium(), openGraph(SAMPLE)]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.close(), town?.close()]));
  afterEach(() => {
    expect(visitor.requests.length).toBeGreaterThan(0);
    expect(visitor.requests.filter((url) => new URL(url).origin !== new URL(visitor.url).origin)).toEqual([]);
    expect(visitor.uncaught).toEqual([]);
  });

  test('one click gives bands with a legend, two give the route that Node finds, and a third starts anew', async () => {
    const { page } = await atDesktop();
    await visitor.click(0.55, 0.66);
    expect(await visitor.legend()).toEqual(['up to 30 s', 'up to 1 min', 'up to 1 min 30 s', 'up to 2 min']);
    const colours = await visitor.legendColours();
    for (const colour of colours) expect(await visitor.pixelsOf(colour)).toBeGreaterThan(100);

    await visitor.click(0.42, 0.25);
    await expectRouteOfNode(visitor);
    expect(await page.textContent('#result')).toMatch(/^\d+ min.* · [\d.]+ kmRoute found in [\d.]+ ms/);
    expect(await visitor.pixelsOf(ROUTE_BLUE)).toBeGreaterThan(500);
    expect(await visitor.pixelsOf(colours[3])).toBe(0);

    await visitor.click(0.3, 0.6);
    expect(await visitor.legend()).toHaveLength(4);
    await page.getByRole('button', { name: 'Clear' }).click();
    expect(await page.textContent('#result')).toBe('');
  });

  test('a place stays under the mouse as the map is dragged or zoomed, and the buttons zoom and fit', async () => {
    const { page } = await atDesktop();
    const [centre, place] = [await visitor.placeAt(0.5, 0.5), await visitor.placeAt(0.25, 0.25)];
    const near = (degrees) => degrees.map((each) => expect.closeTo(each, 4));

    await page.getByRole('button', { name: 'Zoom in' }).click();
    expect(await visitor.placeAt(0.1, 0.1)).toEqual(near(place));
    await page.getByRole('button', { name: 'Zoom out' }).click();
    await page.mouse.move(...(await visitor.pixelAt(0.25, 0.25)));
    await page.mouse.wheel(0, -300);
    expect(await visitor.placeAt(0.75, 0.75)).toEqual(near(centre));

    await page.mouse.down();
    await page.mouse.move(...(await visitor.pixelAt(0.4, 0.6)), { steps: 3 });
    await page.mouse.up();
    expect(await page.textContent('#result')).toBe('');
    expect(await visitor.placeAt(0.4, 0.6)).toEqual(near(centre));
    await page.getByRole('button', { name: 'Fit the graph' }).click();
    expect(await visitor.placeAt(0.25, 0.25)).toEqual(near(place));
  });

  test('keys alone find a route', async () => {
    const { page } = await atDesktop();
    await page.getByLabel('Open file').focus();
    for (const key of ['Tab', 'ArrowDown', 'Enter', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'ArrowLeft', 'Enter'])
      await page.keyboard.press(key);
    await visitor.wait();
    await expectRouteOfNode(visitor);
  });

  test('a dropped graph is drawn with north up, and shows its credit', async () => {
    const { page } = await atDesktop('village.eicg', await converted(VILLAGE));
    expect(await page.textContent('#credit')).toBe(CREDIT);
    await visitor.click(0.3, 0.7);
    await visitor.click(0.7, 0.3);
    expect(await page.locator('.legs .name').allTextContents()).toEqual(['High Street', 'Harbour Road']);
  });

  test.each([
    [0.001, ['0.001', '0.002', '0.003', '0.004']],
    [1e6, ['1,000,000', '2,000,000', '3,000,000', '4,000,000']],
  ])('bands suit a row of streets that weigh %d each', async (weight, limits) => {
    const ids = Array.from({ length: 12 }, (_, id) => id);
    const edges = ['from,to,weight', ...ids.slice(1).map((id) => `${id - 1},${id},${weight}`)];
    const nodes = ['id,lat,lon', ...ids.map((id) => `${id},54,${3 + id / 1000}`)];
    const options = { nodes: scratch.write('nodes.csv', nodes.join('\n')) };
    await atDesktop('row.eicg', await converted(scratch.write('row.csv', edges.join('\n')), options));
    await visitor.click(0.05, 0.5);
    expect(await visitor.legend()).toEqual(limits.map((limit) => `up to ${limit}`));
  });

  test("a bad file gives eic's message and hint, one without coordinates says so, and the last graph stays", async () => {
    const { page } = await atDesktop();
    const cut = readFileSync(SAMPLE).subarray(0, 100_000);
    await visitor.drop('cut.eicg', cut);
    expect(await page.textContent('#error strong')).toMatch(/^cut\.eicg: .*100000/);
    expect(await page.textContent('#error p')).toMatch(/again/i);

    await visitor.pick('plain.eicg', await converted(TOWN));
    expect(await page.getByRole('alert').textContent()).toMatch(/^plain\.eicg has no coordinates.*--nodes/);
    await visitor.click(0.55, 0.66);
    expect(await visitor.legend()).toHaveLength(4);
    expect(await page.textContent('#error')).toBe('');
  });

  test('HTML in a street name, a file name or a credit is shown as text', async () => {
    const [street, name, credit] = ['<img src=a>High', '<img src=b>.eicg', '<img src=c>'.padEnd(29, '!')];
    const osm = readFileSync(VILLAGE, 'utf8').replace('High Street', '&lt;img src=a&gt;High');
    const bytes = await converted(scratch.write('marked.osm', osm));
    // No option sets a credit, so it is overwritten. This file is one block, whose checksum follows the body.
    bytes.write(credit, bytes.indexOf(CREDIT));
    const bodyBytes = Number(bytes.readBigUInt64LE(24));
    bytes.writeUInt32LE(crc32(bytes.subarray(0, bodyBytes)), bodyBytes);

    const { page } = await atDesktop(name, bytes);
    await visitor.click(0.3, 0.7);
    await visitor.click(0.7, 0.3);
    expect(await page.locator('#graph-name, #credit, .legs .name').allTextContents()).toEqual([
      name,
      credit,
      street,
      'Harbour Road',
    ]);
    await visitor.drop(name, Buffer.from('no graph'));
    expect(await page.textContent('#error')).toContain(name);
    expect(await page.locator('img').count()).toBe(0);
  });

  test('it opens with the town, and fingers pinch and tap it in a window of 360 px', async () => {
    const { page } = await visit({ viewport: { width: 360, height: 640 }, hasTouch: true });
    await visitor.wait();
    expect(await page.textContent('#graph-name')).toBe('town.eicg');
    const place = await visitor.placeAt(0.4, 0.5);
    await visitor.pinch(0.1, 0.2);
    expect(await visitor.placeAt(0.3, 0.5)).toEqual(place.map((each) => expect.closeTo(each, 4)));

    await page.touchscreen.tap(...(await visitor.pixelAt(0.6, 0.8)));
    await page.touchscreen.tap(...(await visitor.pixelAt(0.3, 0.2)));
    await visitor.wait();
    await expectRouteOfNode(visitor);
    for (const part of await page.locator('.button, #map, h2').all()) {
      const { x, y, width, height } = await part.boundingBox();
      expect([x >= 0, x + width <= 360, y + height <= 640]).toEqual([true, true, true]);
    }
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test('a slow download shows progress, and is aborted when another file is picked', async () => {
    const { page } = await visit({}, (fresh) => fresh.route('**/town.eicg', () => undefined));
    expect(await page.getByRole('progressbar', { name: 'Reading town.eicg' }).isVisible()).toBe(true);
    const failed = page.waitForEvent('requestfailed');
    await visitor.pick('village.eicg', await converted(VILLAGE));
    expect((await failed).url()).toMatch(/town\.eicg$/);
    expect(await page.locator('#graph-name, #error').allTextContents()).toEqual(['village.eicg', '']);
  });
});
