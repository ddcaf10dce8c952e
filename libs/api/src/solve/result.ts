/** A session's last result, as rows. One that stayed local is spread over the whole tree only if it must be. */
import type { Graph, Observer } from '@eic/graph';
import type { ByteWriter } from '@eic/io';
import { allocate } from '@eic/native';
import { inOrder, laneCount } from '@eic/parallel';
import type { Team } from '@eic/parallel';
import { allocateRows, formatRows, sliceRows } from '@eic/results';
import type { RowLayout, RowRange, Rows } from '@eic/results';
import { gatherJob, plantJob, rootsJob, rowsJob } from './jobs.js';
import { pickRows } from './listing.js';

const ROWS_PER_TASK = 1 << 16;

export class Result {
  private planted = false;

  /** `sources` are internal numbers. `local` has the reached vertices, if the search stayed local. */
  constructor(
    private readonly session: { readonly graph: Graph; readonly team: Team },
    readonly sources: readonly number[],
    readonly horizon: number,
    readonly local?: Rows,
  ) {}

  async fillTree(): Promise<void> {
    if (this.local && !this.planted) await this.session.team.any(plantJob, this.local);
    this.planted = true;
  }

  /** A copy, for some positions or for all. After a search from several sources, each row has its nearest. */
  async rows(positions?: readonly number[]): Promise<Rows> {
    if (this.local && positions) return pickRows(this.local, positions);
    const { graph, team } = this.session;
    await this.fillTree();
    const roots = await this.roots();
    const rows = allocateRows(positions?.length ?? graph.network.vertexCount, roots !== undefined);
    if (positions) rows.positions.set(positions);
    await team.all(gatherJob, { rows, listed: positions !== undefined, roots });
    return rows;
  }

  /** `positions` picks the rows. The workers format a whole result while its earlier rows are being written. */
  async write(
    writer: ByteWriter,
    layout: RowLayout,
    positions?: readonly number[],
    { onProgress }: Observer = {},
  ): Promise<void> {
    const { graph, team } = this.session;
    const few = positions ? await this.rows(positions) : layout.reachedOnly ? this.local : undefined;
    if (few) {
      for (let begin = 0; begin < few.positions.length; begin += ROWS_PER_TASK) {
        await writer.write(formatRows(graph.ids, sliceRows(few, begin, begin + ROWS_PER_TASK), layout));
      }
      return;
    }
    await this.fillTree();
    const roots = await this.roots();
    const total = graph.network.vertexCount;
    const buffers: Uint8Array[] = Array.from({ length: laneCount(team) }, () => new Uint8Array(0));
    await inOrder<RowRange & { lane: number }, Uint8Array>(buffers.length, {
      prepare(lane, index) {
        const begin = index * ROWS_PER_TASK;
        const end = Math.min(total, begin + ROWS_PER_TASK);
        return begin < total ? { ...layout, begin, end, roots, lane, buffer: buffers[lane] } : undefined;
      },
      run: (range) => team.any(rowsJob, range),
      async consume(bytes, { lane, end }) {
        buffers[lane] = new Uint8Array(bytes.buffer);
        await writer.write(bytes);
        onProgress?.({ phase: 'write', unit: 'rows', done: end, total });
      },
    });
  }

  private async roots(): Promise<Int32Array | undefined> {
    if (this.sources.length === 1) return undefined;
    const roots = allocate(Int32Array, this.session.graph.network.vertexCount);
    await this.session.team.any(rootsJob, roots);
    return roots;
  }
}
