//! Simulated annealing. A move puts one vertex in and its neighbours out.

use super::Graph;
use common_core::internal::{Meter, Rng};

/// Temperatures as shares of a chosen vertex's mean weight. Above the first the set melts, and
/// below the second no vertex is ever given up.
const HOT: f64 = 0.19;
const COLD: f64 = 0.08;
/// With unequal weights small losses matter too, so cooling goes on to here.
const COLD_WEIGHTED: f64 = 0.01;
/// The whole-number weight that stands for a chosen vertex's mean weight.
const ONE: f64 = 65536.0;

/// Taken off the noise, so that a swap between equals happens half of the time: a vertex that always
/// won would undo its neighbour's move.
const SWAP_SHIFT: f32 = 0.7;

/// Cools once from `start` over the whole of the meter, or until the set weighs `enough`.
pub(super) fn anneal(
    graph: &Graph,
    start: &[u32],
    enough: f64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Vec<u32> {
    let (size, mean) = (graph.size(), graph.weigh(start) / start.len() as f64);
    let weights: Vec<i64> =
        graph.weights.iter().map(|weight| (weight / mean * ONE).clamp(1.0, 1e12) as i64).collect();
    let cold =
        if weights.iter().all(|&weight| weight == weights[0]) { COLD } else { COLD_WEIGHTED };
    let mut state = State {
        graph,
        losses: weights.iter().map(|weight| -weight).collect(),
        weights,
        chosen: vec![false; size],
        weight: 0.0,
        evicted: Vec::new(),
    };
    start.iter().for_each(|&vertex| _ = state.insert(vertex as usize));
    let (mut best, mut best_weight) = (start.to_vec(), state.weight);
    let (total, mut progress) = (meter.left() as f64, 0.0);
    // Exponential variates, read from a random place in each block.
    let noise: Vec<f32> = (0..2 * size.min(2048)).map(|_| -(1.0 - rng.f32()).ln()).collect();
    while best_weight < enough && progress < 1.0 {
        let temperature = (ONE * HOT * (cold / HOT).powf(progress)) as f32;
        for block in (0..size).step_by(256) {
            let count = 256.min(size - block);
            let mut work = 20 + 2 * count;
            // The table's tail is too short for rare large losses, so one vertex gets a fresh draw.
            let lucky = (block + rng.usize(..count), -(1.0 - rng.f32()).ln() + (count as f32).ln());
            for (vertex, &noise) in
                (block..block + count).zip(&noise[rng.usize(..=noise.len() - count)..])
            {
                let noise =
                    if vertex == lucky.0 { lucky.1 } else { noise.min((count as f32).ln()) };

                let loss = state.losses[vertex];
                if loss < 0 || (loss as f32) < (noise - SWAP_SHIFT) * temperature {
                    work += state.insert(vertex);
                }
            }
            if !meter.spend(work) {
                progress = 1.0;
                break;
            }
        }
        if state.weight > best_weight {
            (best, best_weight) = (state.members(), state.weight);
        }
        progress = progress.max(1.0 - meter.left() as f64 / total);
    }
    merge(graph, &best, &state.members())
}

struct State<'a> {
    graph: &'a Graph,
    weights: Vec<i64>,
    /// What inserting each vertex would lose; `CHOSEN` is added for those in the set.
    losses: Vec<i64>,
    chosen: Vec<bool>,
    weight: f64,
    evicted: Vec<u32>,
}

const CHOSEN: i64 = 1 << 60;

impl State<'_> {
    /// Returns the work done.
    fn insert(&mut self, vertex: usize) -> usize {
        let (around, weight) = (&self.graph.neighbors[vertex], self.weights[vertex]);
        let mut work = 30 + around.len();
        for &other in around {
            let loss = &mut self.losses[other as usize];
            *loss += weight;
            if *loss > CHOSEN / 2 {
                self.evicted.push(other);
            }
        }
        while let Some(other) = self.evicted.pop() {
            let (around, weight) =
                (&self.graph.neighbors[other as usize], self.weights[other as usize]);
            around.iter().for_each(|&next| self.losses[next as usize] -= weight);
            self.set(other as usize, false);
            work += 30 + around.len();
        }
        self.set(vertex, true);
        work
    }

    fn set(&mut self, vertex: usize, chosen: bool) {
        let sign = if chosen { 1 } else { -1 };
        self.chosen[vertex] = chosen;
        self.losses[vertex] += sign * CHOSEN;
        self.weight += sign as f64 * self.graph.weights[vertex];
    }

    fn members(&self) -> Vec<u32> {
        (0..self.chosen.len() as u32).filter(|&vertex| self.chosen[vertex as usize]).collect()
    }
}

/// A set at least as heavy as both. Where they differ they form separate patches, and each patch
/// takes its heavier side, `new` on a tie.
pub(super) fn merge(graph: &Graph, old: &[u32], new: &[u32]) -> Vec<u32> {
    let mut sides = vec![0_u8; graph.size()];
    old.iter().for_each(|&vertex| sides[vertex as usize] |= 1);
    new.iter().for_each(|&vertex| sides[vertex as usize] |= 2);
    let mut merged: Vec<u32> =
        old.iter().copied().filter(|&vertex| sides[vertex as usize] == 3).collect();
    for &start in old.iter().chain(new) {
        let (mut patch, mut pending) = ([Vec::new(), Vec::new()], vec![start]);
        while let Some(vertex) = pending.pop() {
            if let side @ (1 | 2) = sides[vertex as usize] {
                sides[vertex as usize] = 0;
                patch[usize::from(side - 1)].push(vertex);
                pending.extend(
                    graph.neighbors[vertex as usize]
                        .iter()
                        .filter(|&&other| sides[other as usize] != 0),
                );
            }
        }
        merged.extend(&patch[usize::from(graph.weigh(&patch[1]) >= graph.weigh(&patch[0]))]);
    }
    merged
}
