import type { Page } from 'playwright-core';

/** What a person does on the page, and sees there. A spot on the map is given as shares of its width and height. */
export class Visitor {
  /** Also those of the page's workers. */
  readonly requests: string[] = [];
  readonly uncaught: Error[] = [];

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    page.context().on('request', (request) => this.requests.push(request.url()));
    page.on('pageerror', (error) => this.uncaught.push(error));
  }

  async arrive() {
    await this.page.goto(this.url);
  }

  /** Until the answer is there, and has been painted. */
  async wait() {
    await this.page.waitForFunction(() =>
      document.querySelector('body:has(#progress[hidden]) #map[aria-busy=false]'),
    );
    await this.page.evaluate(() => new Promise(requestAnimationFrame));
  }

  async drop(name: string, bytes: Buffer) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, base64]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], fileName));
        return transfer;
      },
      [name, bytes.toString('base64')],
    );
    for (const type of ['dragover', 'drop']) await this.page.dispatchEvent('#map', type, { dataTransfer });
    await this.wait();
  }

  async pick(name: string, buffer: Buffer) {
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.page.getByText('Open file').click(),
    ]);
    await chooser.setFiles({ name, buffer, mimeType: 'application/octet-stream' });
    await this.wait();
  }

  async pixelAt(across: number, down: number): Promise<[number, number]> {
    const { x, y, width, height } = await this.page.locator('#map').boundingBox();
    return [x + across * width, y + down * height];
  }

  async click(across: number, down: number) {
    await this.page.mouse.click(...(await this.pixelAt(across, down)));
    await this.wait();
  }

  /** Two fingers, at these distances on either side of the middle. */
  async pinch(before: number, after: number) {
    const session = await this.page.context().newCDPSession(this.page);
    const touch = async (type, spots) => {
      const pixels = await Promise.all(spots.map((across) => this.pixelAt(across, 0.5)));
      await session.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: pixels.map(([x, y], id) => ({ x, y, id })),
      });
    };
    await touch('touchStart', [0.5 - before, 0.5 + before]);
    await touch('touchMove', [0.5 - after, 0.5 + after]);
    await touch('touchEnd', []);
  }

  /** The latitude and longitude that a click there gives. */
  async placeAt(across: number, down: number) {
    await this.click(across, down);
    const place = await this.page.locator('dd').textContent();
    await this.page.keyboard.press('Escape');
    return place.slice(1).split(',').map(Number);
  }

  legend() {
    return this.page.getByRole('list', { name: 'Legend' }).getByRole('listitem').allTextContents();
  }

  legendColours() {
    return this.page.$$eval('.swatch', (all) =>
      all.map(({ style }) => style.backgroundColor.match(/\d+/g).map(Number)),
    );
  }

  /** How many pixels of the map have this colour. */
  pixelsOf(colour: number[]) {
    return this.page.$eval(
      'canvas',
      (canvas, [red, green, blue]) => {
        const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
        let count = 0;
        for (let at = 0; at < data.length; at += 4)
          if (data[at] === red && data[at + 1] === green && data[at + 2] === blue) count++;
        return count;
      },
      colour,
    );
  }
}
