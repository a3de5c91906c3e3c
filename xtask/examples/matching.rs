//! Times the blossom search and petgraph's on the edges read from standard input, two numbers a
//! line, and prints the two times.

use common_core::internal::Csr;
use common_solvers::matching::{UNMATCHED, maximum_matching};
use std::time::Instant;

fn main() -> anyhow::Result<()> {
    let numbers = std::io::read_to_string(std::io::stdin())?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<u32>, _>>()?;
    let edges: Vec<(u32, u32)> = numbers.chunks(2).map(|pair| (pair[0], pair[1])).collect();
    let graph = petgraph::graph::UnGraph::<(), ()>::from_edges(&edges);
    let neighbors = Csr::grouped(
        graph.node_count(),
        edges.iter().flat_map(|&(a, b)| [(a as usize, b), (b as usize, a)]),
    );
    let start = Instant::now();
    let mates = maximum_matching(&neighbors, vec![UNMATCHED; neighbors.len()]).mates;
    let ours = start.elapsed();
    let size = petgraph::algo::maximum_matching(&graph).len();
    anyhow::ensure!(
        2 * size == mates.iter().filter(|&&mate| mate != UNMATCHED).count(),
        "the matchings differ in size"
    );
    println!("{} {}", ours.as_secs_f64(), (start.elapsed() - ours).as_secs_f64());
    Ok(())
}
