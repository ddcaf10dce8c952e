import { extname } from 'node:path';
import { compressionOfName, withoutCompressionSuffix } from '@eic/io';

/** The extension that tells an output's format: in lower case, and looking past that of a compression that we write. */
export function extensionOf(path: string): string {
  return extname((compressionOfName(path) ? withoutCompressionSuffix(path) : path).toLowerCase());
}

const FORMAT_EXTENSIONS =
  /^\.(csv|json|ndjson|jsonl|geojson|parquet|pq|arrows?|feather|np[yz]|xlsx?|ods|orc|avro|h5|hdf5|pkl|pickle|rds|mat|sqlite|duckdb|gpkg|shp|kml|gpx|xml|html|graphml|gexf|gml|dot|gv|net|metis|tntp|adjlist|mtx|gr|w?sg|zip|tar|tgz|bz2|xz|7z|lz4)$/;

/** For an output whose name chose no format, and so gets the usual one. */
export function misleadingName(path: string, content: string): string | undefined {
  const extension = extensionOf(path);
  return FORMAT_EXTENSIONS.test(extension)
    ? `this command does not write ${extension} files, so the output holds ${content} despite its name`
    : undefined;
}
