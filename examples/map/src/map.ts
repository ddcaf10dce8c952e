/** The canvas. While the worker draws the streets anew, its last picture is moved and stretched in their place. */
import type { Network } from './open.js';
import { drawBands, drawPins, drawRoute } from './overlay.js';
import type { Overlay } from './overlay.js';
import type { Ends, Picture } from './streets.js';
import { fitted, fromPixel, panned, toPixel, unproject, zoomed } from './view.js';
import type { Degrees, Point, View } from './view.js';

export class MapCanvas {
  private view: View = { centre: [0, 0], scale: 1, width: 1, height: 1 };
  private network?: Network;
  private picture?: Picture;
  private overlay: Overlay = { pins: [] };
  /** Until the user moves the map, it follows the window's size. */
  private isFitted = true;
  private isWaitingForPicture = false;
  private frame = 0;

  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly onError: (error: unknown) => void,
  ) {
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  get middle(): Point {
    return [this.view.width / 2, this.view.height / 2];
  }

  get streetsInView(): Ends[] {
    return this.picture?.sample ?? [];
  }

  placeAt(pixel: Point): Degrees {
    return unproject(fromPixel(this.view, pixel));
  }

  showNetwork(network: Network): void {
    this.network = network;
    this.setPicture(undefined);
    this.fit();
  }

  showOverlay(overlay: Overlay): void {
    this.overlay = overlay;
    this.paintSoon();
  }

  fit(): void {
    if (this.network) this.moveTo(fitted(this.view, this.network.extent), true);
  }

  pan(pixels: Point): void {
    this.moveTo(panned(this.view, pixels));
  }

  zoom(factor: number, pixel = this.middle): void {
    this.moveTo(zoomed(this.view, factor, pixel));
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    const view = { ...this.view, width: Math.max(clientWidth, 1), height: Math.max(clientHeight, 1) };
    this.moveTo(this.isFitted && this.network ? fitted(view, this.network.extent) : view, this.isFitted);
  }

  private moveTo(view: View, isFitted = false): void {
    this.view = view;
    this.isFitted = isFitted;
    this.paintSoon();
    void this.updatePicture();
  }

  /** Views that pass while the worker is busy are never drawn. */
  private async updatePicture(): Promise<void> {
    if (this.isWaitingForPicture) return;
    this.isWaitingForPicture = true;
    this.canvas.ariaBusy = 'true';
    while (this.network && this.picture?.view !== this.view) {
      const { network, view } = this;
      try {
        const picture = await network.layer.draw(view);
        if (network === this.network) this.setPicture({ ...picture, view });
      } catch (error) {
        if (network !== this.network) continue;
        this.onError(error);
        break;
      }
    }
    this.isWaitingForPicture = false;
    this.canvas.ariaBusy = 'false';
  }

  private setPicture(picture: Picture | undefined): void {
    this.picture?.bitmap.close();
    this.picture = picture;
    this.paintSoon();
  }

  private paintSoon(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.paint();
    });
  }

  private paint(): void {
    const { canvas, view, picture, overlay } = this;
    // Setting the size also clears the canvas.
    canvas.width = Math.ceil(view.width * devicePixelRatio);
    canvas.height = Math.ceil(view.height * devicePixelRatio);
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.scale(devicePixelRatio, devicePixelRatio);
    drawBands(context, view, overlay);
    if (picture) {
      const { width, height, scale } = picture.view;
      const [left, top] = toPixel(view, fromPixel(picture.view, [0, 0]));
      const stretch = view.scale / scale;
      // A city's streets would hide the bands under them.
      context.globalAlpha = overlay.bands ? 0.55 : 1;
      context.drawImage(picture.bitmap, left, top, width * stretch, height * stretch);
      context.globalAlpha = 1;
    }
    drawRoute(context, view, overlay);
    drawPins(context, view, overlay);
  }
}
