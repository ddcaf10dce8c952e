import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '@eic/testing';

const PROJECTS = ['apps', 'libs', 'tools'].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((path) => path.endsWith('project.json'))
    .map((path) => join(top, path)),
);

// Vitest fails a project without tests, but Nx passes over one without the target.
test.each(PROJECTS)('%s has a target for its tests', (path) => {
  expect(JSON.parse(readFileSync(join(ROOT, path), 'utf8')).targets).toHaveProperty('test');
});
