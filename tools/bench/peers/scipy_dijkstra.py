"""SciPy's dijkstra on a GAP .wsg file. Prints one JSON object.

    time GRAPH SOURCE TRIALS        the milliseconds of each trial
    compare GRAPH SOURCE OURS.npy   how many of our distances differ from SciPy's
"""
import json
import sys
import time

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

HEADER_BYTES = 17


def read_graph(path: str) -> csr_matrix:
    """In the types that dijkstra works in, so that no conversion is timed."""
    arcs, vertices = (int(count) for count in np.fromfile(path, "<i8", 2, offset=1))
    offsets = np.fromfile(path, "<i8", vertices + 1, offset=HEADER_BYTES)
    pairs = np.fromfile(path, "<i4", 2 * arcs, offset=HEADER_BYTES + offsets.nbytes)
    rows = (pairs[1::2].astype(np.float64), pairs[::2].copy(), offsets.astype(np.int32))
    return csr_matrix(rows, shape=(vertices, vertices))


def search(graph: csr_matrix, source: int) -> tuple[np.ndarray, float]:
    start = time.perf_counter()
    # The file holds each edge both ways; directed=False would only add a transpose to SciPy's time.
    distances, _ = dijkstra(graph, directed=True, indices=source, return_predecessors=True)
    return distances, 1000 * (time.perf_counter() - start)


def main(command: str, path: str, source: str, argument: str) -> dict:
    graph = read_graph(path)
    if command == "time":
        return {"ms": [search(graph, int(source))[1] for _ in range(int(argument))]}
    distances, ms = search(graph, int(source))
    ours = np.load(argument)
    if ours.shape != distances.shape:
        sys.exit(f"{argument} has the shape {ours.shape}, not {distances.shape}")
    return {"ms": ms, "mismatches": int(np.count_nonzero(ours != distances))}


if __name__ == "__main__":
    print(json.dumps(main(*sys.argv[1:])))
