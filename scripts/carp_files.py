"""CARPLIB files for the benchmark: reading them, costing an answer independently, and solving them with PyVRP."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

Routes = list[list[list[int]]]  # each service as its edge's index, and the vertices that it is driven from and to


@dataclass
class Instance:
    edges: list[list[int]]  # both ends, the cost, and the demand if the edge is required
    capacity: int
    depot: int

    def distances(self) -> NDArray[np.float64]:
        cheapest: dict[tuple[int, int], float] = {}
        for u, v, cost, *_ in self.edges:
            # A sparse matrix takes a cost of 0 for no edge.
            cheapest[u, v] = min(cheapest.get((u, v), np.inf), cost + 1e-9)
        size = 1 + max(max(ends) for ends in cheapest)
        graph = csr_matrix((list(cheapest.values()), tuple(zip(*cheapest, strict=True))), shape=(size, size))
        return np.asarray(dijkstra(graph, directed=False), dtype=np.float64)

    def required(self) -> list[int]:
        return [index for index, edge in enumerate(self.edges) if len(edge) == 4]

    def cost(self, routes: Routes) -> int:
        """The cost of an answer. Raises ValueError if it is not a valid one."""
        if sorted(service[0] for route in routes for service in route) != self.required():
            raise ValueError("the required edges are not each served once")
        far, total = self.distances(), 0.0
        for route in routes:
            if sum(self.edges[index][3] for index, _, _ in route) > self.capacity:
                raise ValueError("a route exceeds the capacity")
            at = self.depot
            for index, start, end in route:
                if sorted((start, end)) != sorted(self.edges[index][:2]):
                    raise ValueError(f"edge {index} does not join {start} and {end}")
                total, at = total + far[at, start] + self.edges[index][2], end
            total += far[at, self.depot]
        return round(total)


def read(path: Path) -> Instance:
    text = path.read_text()
    lines = [line for line in text.splitlines() if line.strip().startswith("(")]
    capacity, depot = (int(re.findall(rf"{key}\w*\s*:\s*(\d+)", text)[0]) for key in ("CAPACI", "DEPO"))
    return Instance([[int(number) for number in re.findall(r"\d+", line)] for line in lines], capacity, depot)


def solve_with_pyvrp(instance: Instance, seconds: float, seed: int) -> Routes:
    """Each required edge is a group of two clients, one for each direction, of which exactly one is visited."""
    import pyvrp
    from pyvrp.stop import MaxRuntime

    edges = instance.edges
    services = [[index, *ends] for index in instance.required() for ends in (edges[index][:2], edges[index][1::-1])]
    starts, ends = ([instance.depot] + [service[side] for service in services] for side in (1, 2))
    serving = np.array([0] + [edges[service[0]][2] for service in services])
    matrix = np.rint(instance.distances()[np.ix_(ends, starts)] + serving).astype(np.int64)
    np.fill_diagonal(matrix, 0)
    clients = [
        pyvrp.Client(1 + number, delivery=[edges[service[0]][3]], required=False, group=number // 2)
        for number, service in enumerate(services)
    ]
    groups = [pyvrp.ClientGroup([first, first + 1]) for first in range(0, len(services), 2)]
    loads = sum(edges[index][3] for index in instance.required()) // instance.capacity
    fleet = [pyvrp.VehicleType(2 * loads + 3, [instance.capacity])]
    places = [pyvrp.Location(0, 0)] * len(matrix)
    data = pyvrp.ProblemData(places, clients, [pyvrp.Depot(0)], fleet, [matrix], [np.zeros_like(matrix)], groups)
    best = pyvrp.solve(data, MaxRuntime(seconds), seed=seed).best
    return [[services[stop.idx] for stop in route.schedule() if stop.is_client()] for route in best.routes()]
