/** Serves files on 127.0.0.1 as the plainest static host does: with their type and length, and no other header. */
import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { RequestListener, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, posix } from 'node:path';

const TYPES: Record<string, string | undefined> = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

export interface StaticHost {
  /** Such as `http://127.0.0.1:40123`. */
  readonly origin: string;
  /** The path of each request so far. */
  readonly requested: string[];
  close(): Promise<void>;
}

/**
 * `folders` maps the start of a path, such as `/` or `/data/`, to the folder that holds the rest. A path in `answers` is
 * answered by its function instead.
 */
export async function serveFolders(
  folders: Record<string, string>,
  answers: Record<string, RequestListener | undefined> = {},
): Promise<StaticHost> {
  const longestFirst = Object.keys(folders).sort((first, second) => second.length - first.length);
  const requested: string[] = [];
  const server = createServer((request, response) => {
    const path = posix.normalize(decodeURIComponent((request.url ?? '/').replace(/\?.*/, '')));
    requested.push(path);
    if (answers[path]) return answers[path](request, response);
    const start = longestFirst.find((each) => path.startsWith(each));
    const index = path.endsWith('/') ? 'index.html' : '';
    sendFile(response, start && join(folders[start], path.slice(start.length), index));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requested,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

function sendFile(response: ServerResponse, file?: string): void {
  const stats = file ? statSync(file, { throwIfNoEntry: false }) : undefined;
  if (!file || !stats?.isFile()) return void response.writeHead(404).end();
  const type = TYPES[extname(file)] ?? 'application/octet-stream';
  createReadStream(file).pipe(
    response.writeHead(200, { 'content-type': type, 'content-length': stats.size }),
  );
}
