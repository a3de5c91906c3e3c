//! Sets of small integers as slices of words, and square matrices of them.

use common_core::internal::Csr;

/// The set `0..count`, in `words` words.
pub fn full(count: usize, words: usize) -> Vec<u64> {
    (0..words)
        .map(|word| match count.saturating_sub(64 * word) {
            64.. => u64::MAX,
            rest => (1 << rest) - 1,
        })
        .collect()
}

/// Whether `member` is in the set.
#[inline(always)]
pub fn has(set: &[u64], member: usize) -> bool {
    set[member / 64] >> (member % 64) & 1 == 1
}

/// Adds a member.
#[inline(always)]
pub fn insert(set: &mut [u64], member: usize) {
    set[member / 64] |= 1 << (member % 64);
}

/// Removes a member.
#[inline(always)]
pub fn remove(set: &mut [u64], member: usize) {
    set[member / 64] &= !(1 << (member % 64));
}

/// Keeps the members that are also in `other`.
#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= other);
}

/// Removes the members of `other`.
#[inline(always)]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word &= !other);
}

/// Adds the members of `other`.
#[inline(always)]
pub fn unite(set: &mut [u64], other: &[u64]) {
    set.iter_mut().zip(other).for_each(|(word, other)| *word |= other);
}

/// Whether the set has no members.
#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().fold(0, |all, word| all | word) == 0
}

/// The number of members.
#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// The least member.
#[inline(always)]
pub fn first(set: &[u64]) -> Option<usize> {
    set.iter().position(|&word| word != 0).map(|at| 64 * at + set[at].trailing_zeros() as usize)
}

/// The members of the set made of `words`, in increasing order.
#[inline(always)]
pub fn members_of(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    let (mut words, mut word, mut base) = (words, 0_u64, 0);
    std::iter::from_fn(move || {
        while word == 0 {
            (word, base) = (words.next()?, base + 64);
        }
        let member = base - 64 + word.trailing_zeros() as usize;
        word &= word - 1;
        Some(member)
    })
}

/// The members, in increasing order.
#[inline(always)]
pub fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    members_of(set.iter().copied())
}

/// The members of both sets.
#[inline(always)]
pub fn common<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = usize> {
    members_of(a.iter().zip(b).map(|(a, b)| a & b))
}

/// An adjacency matrix.
#[derive(Clone)]
pub struct BitMatrix {
    words: usize,
    bits: Vec<u64>,
}

impl BitMatrix {
    /// A matrix of `size` vertices and no edges.
    pub fn new(size: usize) -> Self {
        Self { words: size.div_ceil(64), bits: vec![0; size * size.div_ceil(64)] }
    }

    /// The matrix of an adjacency list.
    pub fn of(neighbors: &Csr) -> Self {
        let mut matrix = Self::new(neighbors.len());
        for (vertex, row) in neighbors.iter().enumerate() {
            row.iter().for_each(|&other| insert(matrix.row_mut(vertex), other as usize));
        }
        matrix
    }

    /// The words in a row.
    pub fn words(&self) -> usize {
        self.words
    }

    /// A vertex's neighbours.
    #[inline(always)]
    pub fn row(&self, vertex: usize) -> &[u64] {
        &self.bits[vertex * self.words..][..self.words]
    }

    /// A vertex's neighbours, to be changed.
    #[inline(always)]
    pub fn row_mut(&mut self, vertex: usize) -> &mut [u64] {
        &mut self.bits[vertex * self.words..][..self.words]
    }

    /// Joins two different vertices.
    pub fn join(&mut self, a: usize, b: usize) {
        insert(self.row_mut(a), b);
        insert(self.row_mut(b), a);
    }
}
