/** Which packages from npm are bundled, and their licences. */
import { readFileSync, readdirSync } from 'node:fs';

const manifest = JSON.parse(readFileSync('package.json', 'utf8')) as Record<string, object>;

/**
 * Whatever is no dependency is bundled. Every command needs commander, and finding and compiling it takes longer than
 * all of our own code. Of ECharts, stream-json and tar-stream we use a sliver of what installing them takes. The others are ES
 * modules only, which CommonJS cannot require.
 */
export const INSTALLED = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });

/** The folders of the packages that these source files belong to. */
export function packagesOf(sources: readonly string[]): string[] {
  return [...new Set(sources.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []))];
}

export function licencesOf(folders: Iterable<string>): string {
  const notices = [...folders].sort().flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((file) => /^(licenses.)?(LICENSE|NOTICE)|^license(\.md)?$/.test(file))
      .map(
        (file) =>
          `${folder.replace(/.*node_modules\//, '')}: ${file}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`,
      ),
  );
  return notices.join('\n\n');
}
