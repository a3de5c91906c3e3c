//! Maximum matching by Edmonds' blossoms, with the Gallai–Edmonds sets.
//!
//! Each phase grows alternating trees from all unmatched vertices at once and augments along as many
//! disjoint paths as it meets. A phase is nearly linear, and road networks need a few dozen.

use common_core::internal::Csr;
use std::collections::VecDeque;

/// The mate of an unmatched vertex.
pub const UNMATCHED: u32 = u32::MAX;

/// A vertex's set in the Gallai–Edmonds decomposition.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Class {
    /// Some maximum matching misses it.
    Missable,
    /// It is not missable, but next to a vertex that is.
    Barrier,
    /// Neither.
    Rest,
}

/// A maximum matching.
pub struct Matching {
    /// Each vertex's mate.
    pub mates: Vec<u32>,
    /// Each vertex's set.
    pub classes: Vec<Class>,
}

/// Grows the matching `mates` to a maximum one; a matched vertex stays matched. Loops are ignored.
pub fn maximum_matching(neighbors: &Csr, mut mates: Vec<u32>) -> Matching {
    match_greedily(neighbors, &mut mates);
    let size = mates.len();
    let mut forest = Forest {
        mates,
        classes: vec![Class::Rest; size],
        parents: vec![0; size],
        bases: (0..size as u32).collect(),
        roots: vec![0; size],
        marks: vec![0; size],
        mark: 0,
        queue: VecDeque::new(),
        touched: Vec::new(),
    };
    while forest.phase(neighbors) {}
    Matching { mates: forest.mates, classes: forest.classes }
}

/// Karp and Sipser's start: a vertex with one free neighbour is matched to it first.
fn match_greedily(neighbors: &Csr, mates: &mut [u32]) {
    let mut degrees: Vec<usize> = neighbors
        .iter()
        .map(|around| around.iter().filter(|&&other| mates[other as usize] == UNMATCHED).count())
        .collect();
    let mut forced: Vec<usize> = (0..mates.len()).filter(|&vertex| degrees[vertex] == 1).collect();
    let mut others = 0..mates.len();
    while let Some(vertex) = forced.pop().or_else(|| others.next()) {
        let free = neighbors[vertex]
            .iter()
            .map(|&other| other as usize)
            .filter(|&other| other != vertex && mates[other] == UNMATCHED);
        if mates[vertex] == UNMATCHED
            && let Some(other) = free.min_by_key(|&other| degrees[other])
        {
            (mates[vertex], mates[other]) = (other as u32, vertex as u32);
            for &next in neighbors[vertex].iter().chain(&neighbors[other]) {
                degrees[next as usize] -= 1;
                forced.extend((degrees[next as usize] == 1).then_some(next as usize));
            }
        }
    }
}

struct Forest {
    mates: Vec<u32>,
    /// Even vertices are `Missable` and odd ones `Barrier`, as they will be after the last phase.
    classes: Vec<Class>,
    /// Where the alternating path to the root goes on after a vertex's matched edge.
    parents: Vec<u32>,
    /// Union-find towards each blossom's base.
    bases: Vec<u32>,
    roots: Vec<u32>,
    marks: Vec<u64>,
    mark: u64,
    queue: VecDeque<usize>,
    touched: Vec<usize>,
}

impl Forest {
    /// Returns whether the matching grew.
    fn phase(&mut self, neighbors: &Csr) -> bool {
        for vertex in std::mem::take(&mut self.touched) {
            (self.classes[vertex], self.bases[vertex]) = (Class::Rest, vertex as u32);
        }
        for vertex in 0..self.mates.len() {
            if self.mates[vertex] == UNMATCHED {
                self.label(vertex, Class::Missable, vertex as u32);
            }
        }
        let mut grew = false;
        while let Some(vertex) = self.queue.pop_front() {
            for other in neighbors[vertex].iter().map(|&other| other as usize) {
                // A tree whose root has been matched rests until the next phase.
                let live = |vertex: usize| self.mates[self.roots[vertex] as usize] == UNMATCHED;
                match self.classes[other] {
                    _ if !live(vertex) => break,
                    Class::Rest => {
                        self.parents[other] = vertex as u32;
                        self.label(other, Class::Barrier, self.roots[vertex]);
                        self.label(self.mates[other] as usize, Class::Missable, self.roots[vertex]);
                    }
                    Class::Missable if self.roots[other] == self.roots[vertex] => {
                        self.shrink(vertex, other)
                    }
                    Class::Missable if live(other) => {
                        self.flip(vertex, other);
                        self.flip(other, vertex);
                        grew = true;
                    }
                    _ => {}
                }
            }
        }
        grew
    }

    fn label(&mut self, vertex: usize, class: Class, root: u32) {
        (self.classes[vertex], self.roots[vertex]) = (class, root);
        self.touched.push(vertex);
        self.queue.extend((class == Class::Missable).then_some(vertex));
    }

    fn base(&mut self, mut vertex: usize) -> usize {
        while self.bases[vertex] as usize != vertex {
            self.bases[vertex] = self.bases[self.bases[vertex] as usize];
            vertex = self.bases[vertex] as usize;
        }
        vertex
    }

    /// Matches an even vertex to `partner`, and flips its path to the root.
    fn flip(&mut self, mut vertex: usize, mut partner: usize) {
        loop {
            let old = std::mem::replace(&mut self.mates[vertex], partner as u32);
            if old == UNMATCHED {
                return;
            }
            (vertex, partner) = (self.parents[old as usize] as usize, old as usize);
            self.mates[partner] = vertex as u32;
        }
    }

    /// Shrinks the odd cycle that an edge between two even vertices of one tree closes.
    fn shrink(&mut self, a: usize, b: usize) {
        let mut climbers = [self.base(a), self.base(b)];
        if climbers[0] == climbers[1] {
            return;
        }
        self.mark += 1;
        let base = loop {
            if let Some(&mate) = self.mates.get(climbers[0]) {
                if std::mem::replace(&mut self.marks[climbers[0]], self.mark) == self.mark {
                    break climbers[0];
                }
                climbers[0] = if mate == UNMATCHED {
                    usize::MAX
                } else {
                    self.base(self.parents[mate as usize] as usize)
                };
            }
            climbers.swap(0, 1);
        };
        let mut absorbed = Vec::new();
        for (mut vertex, mut from) in [(a, b), (b, a)] {
            while self.base(vertex) != base {
                self.parents[vertex] = from as u32;
                from = self.mates[vertex] as usize;
                if std::mem::replace(&mut self.classes[from], Class::Missable) == Class::Barrier {
                    self.queue.push_back(from);
                }
                absorbed.extend([self.base(vertex), self.base(from)]);
                vertex = self.parents[from] as usize;
            }
        }
        absorbed.into_iter().for_each(|old| self.bases[old] = base as u32);
    }
}
