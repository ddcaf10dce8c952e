/**
 * Tentative distances beyond the current step. Each step scans only the near pile. When that is scanned too
 * often for too little, its farther half moves to a pile of its own, so the cost stays logarithmic however
 * the distances are spread.
 */
import { allocate, withRoom } from '@eic/native';

const SPLIT_FROM = 512;
const IDLE_SCANS_BEFORE_SPLIT = 4;
const MEDIAN_SAMPLE = 15;

export class Pile {
  vertices: Int32Array = allocate(Int32Array, 256);
  distances: Float64Array = allocate(Float64Array, 256);
  size = 0;
  /** No distance in a far pile is less than this. */
  floor = 0;

  reserve(more: number): void {
    this.vertices = withRoom(this.vertices, this.size + more);
    this.distances = withRoom(this.distances, this.size + more);
  }

  add(vertex: number, distance: number): void {
    if (this.size === this.vertices.length) this.reserve(1);
    this.vertices[this.size] = vertex;
    this.distances[this.size++] = distance;
  }
}

export class Agenda {
  /** New entries go here, whatever their distance. */
  readonly near = new Pile();
  /** What `takeBefore` took. A vertex may have found a shorter path since it was entered. */
  readonly due = new Pile();
  /** By falling floor. */
  private readonly far: Pile[] = [];
  private readonly spare: Pile[] = [];
  private idleScans = 0;

  clear(): void {
    this.near.size = this.idleScans = 0;
    this.spare.push(...this.far.splice(0));
  }

  /** No entry is nearer than this. */
  earliest(): number {
    const { distances, size } = this.near;
    let earliest = this.nearLimit();
    for (let index = 0; index < size; index++) if (distances[index] < earliest) earliest = distances[index];
    return earliest;
  }

  takeBefore(upper: number): void {
    const { near, due } = this;
    while (this.nearLimit() < upper) this.mergeNearestFarPile();
    due.size = 0;
    due.reserve(near.size);
    const { vertices, distances, size } = near;
    const { vertices: dueVertices, distances: dueDistances } = due;
    let kept = 0;
    // Writing each entry to both piles avoids a branch that could not be predicted.
    for (let index = 0; index < size; index++) {
      const vertex = vertices[index];
      const distance = distances[index];
      dueVertices[index - kept] = vertices[kept] = vertex;
      dueDistances[index - kept] = distances[kept] = distance;
      kept += +(distance >= upper);
    }
    near.size = kept;
    due.size = size - kept;

    this.idleScans = kept > SPLIT_FROM && kept > 16 * due.size ? this.idleScans + 1 : 0;
    if (this.idleScans >= IDLE_SCANS_BEFORE_SPLIT) this.split();
  }

  private nearLimit(): number {
    return this.far.length > 0 ? this.far[this.far.length - 1].floor : Infinity;
  }

  private mergeNearestFarPile(): void {
    const pile = this.far.pop() as Pile;
    for (let index = 0; index < pile.size; index++)
      this.near.add(pile.vertices[index], pile.distances[index]);
    this.spare.push(pile);
  }

  private split(): void {
    const { near, far } = this;
    const { vertices, distances, size } = near;
    const sample = Float64Array.from({ length: MEDIAN_SAMPLE }, (_, index) => {
      return distances[Math.floor((index * size) / MEDIAN_SAMPLE)];
    });
    const median = sample.sort()[MEDIAN_SAMPLE >> 1];
    if (median < this.nearLimit())
      far.push(Object.assign(this.spare.pop() ?? new Pile(), { size: 0, floor: median }));

    const limit = this.nearLimit();
    near.size = this.idleScans = 0;
    for (let index = 0; index < size; index++) {
      const distance = distances[index];
      let level = far.length - 1;
      while (level > 0 && distance >= far[level - 1].floor) level--;
      (distance < limit ? near : far[level]).add(vertices[index], distance);
    }
  }
}
