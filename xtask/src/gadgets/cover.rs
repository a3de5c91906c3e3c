//! Chapter 3 of Mishra's thesis: its hardness gadget, and a counterexample to its local search.

use super::{Edges, vertex_count};

/// The gadget of §3.2 for a graph drawn on a grid, at radius 100 and capacity 3. `routes` are the
/// grid points along each edge. Returns the points, and by how much their cover exceeds the graph's
/// vertex cover. The far support point is 99 along its spur and 32 across: as printed, it lies just
/// within reach of its vertex.
pub fn gadget(vertices: &[[i32; 2]], routes: &[Vec<[i32; 2]>]) -> (Vec<[i32; 2]>, usize) {
    let at = |from: [i32; 2], to: [i32; 2], along: i32| {
        [0, 1].map(|axis| 300 * from[axis] + along * (to[axis] - from[axis]))
    };
    let mut points: Vec<[i32; 2]> = vertices.iter().map(|&vertex| at(vertex, vertex, 0)).collect();
    for route in routes {
        for (step, ends) in route.windows(2).enumerate() {
            let marks: &[i32] = match (step == 0, step + 2 == route.len()) {
                (true, true) => &[72, 122, 178, 228],
                (true, false) => &[75, 150, 225, 300],
                (false, true) => &[75, 150, 225],
                (false, false) => &[100, 200, 300],
            };
            points.extend(marks.iter().map(|&along| at(ends[0], ends[1], along)));
        }
    }
    for &[x, y] in vertices {
        let is_free = |next: &[i32; 2]| {
            !routes.iter().any(|route| {
                route.windows(2).any(|ends| ends.contains(&[x, y]) && ends.contains(next))
            })
        };
        let next = [[x - 1, y], [x + 1, y], [x, y - 1], [x, y + 1]]
            .into_iter()
            .find(is_free)
            .unwrap_or([x, y]);
        let far = at([x, y], next, 99);
        points.extend([
            at([x, y], next, 70),
            [far[0] + 32 * (next[1] - y), far[1] + 32 * (next[0] - x)],
        ]);
    }
    (points, vertices.len() + routes.iter().map(|route| route.len() - 1).sum::<usize>())
}

/// The pairs in reach and the demands, at capacity 4, of an instance with a site for each vertex of a
/// graph and then two for each edge. An edge's main site is overloaded by 2, and is relieved either
/// by the edge's other site or by both its vertices. Swapping the edges' sites for the vertices' only
/// pays for a subgraph with more edges than vertices.
pub fn swap_trap(graph: &Edges) -> (Vec<(usize, usize, f64)>, Vec<f64>) {
    let (vertices, mut pairs) = (vertex_count(graph), Vec::new());
    for (edge, &(u, v)) in graph.iter().enumerate() {
        let (helper, main) = (vertices + edge, vertices + graph.len() + edge);
        pairs.extend(
            [(0, u), (1, v), (2, helper), (0, main), (1, main), (2, main), (3, main)]
                .map(|(point, site)| (4 * edge + point, site, 0.0)),
        );
    }
    (pairs, [1.0, 1.0, 2.0, 2.0].repeat(graph.len()))
}

pub fn petersen() -> Edges {
    (0..5).flat_map(|at| [(at, (at + 1) % 5), (at, at + 5), (at + 5, (at + 2) % 5 + 5)]).collect()
}
