//! Maximum flow by Dinic's algorithm, without recursion.

use common_core::internal::Csr;

/// A maximum flow and a minimum cut.
pub struct Flow {
    /// The total.
    pub value: u64,
    /// The flow on each arc, in the order given.
    pub amounts: Vec<u64>,
    /// Whether each node is on the source's side of the cut that is nearest to the source.
    pub source_side: Vec<bool>,
}

/// Arcs are `(from, to, capacity)`.
pub fn maximum_flow(nodes: usize, arcs: &[(u32, u32, u64)], source: usize, sink: usize) -> Flow {
    const UNSEEN: u32 = u32::MAX;
    // Arc i is half 2i, and its reverse is half 2i + 1.
    let halves = Csr::grouped(
        nodes,
        arcs.iter().zip(0_u32..).flat_map(|(&(from, to, _), at)| {
            [(from as usize, (to, 2 * at)), (to as usize, (from, 2 * at + 1))]
        }),
    );
    let mut room: Vec<u64> = arcs.iter().flat_map(|&(.., capacity)| [capacity, 0]).collect();
    let mut value = 0;
    loop {
        let (mut levels, mut queue, mut next) = (vec![UNSEEN; nodes], vec![source], 0);
        levels[source] = 0;
        while let Some(&node) = queue.get(next).filter(|_| levels[sink] == UNSEEN) {
            next += 1;
            for &(head, half) in &halves[node] {
                if room[half as usize] > 0 && levels[head as usize] == UNSEEN {
                    levels[head as usize] = levels[node] + 1;
                    queue.push(head as usize);
                }
            }
        }
        if levels[sink] == UNSEEN {
            return Flow {
                value,
                amounts: room.into_iter().skip(1).step_by(2).collect(),
                source_side: levels.iter().map(|&level| level != UNSEEN).collect(),
            };
        }
        let (mut tried, mut path, mut node) =
            (vec![0; nodes], Vec::<(usize, usize)>::new(), source);
        loop {
            if node == sink {
                let amount = path.iter().map(|&(_, half)| room[half]).min().unwrap_or(0);
                for &(_, half) in &path {
                    room[half] -= amount;
                    room[half ^ 1] += amount;
                }
                value += amount;
                (node, path) = (source, Vec::new());
            } else if let Some(&(head, half)) = halves[node].get(tried[node]) {
                if room[half as usize] > 0 && levels[head as usize] == levels[node] + 1 {
                    path.push((node, half as usize));
                    node = head as usize;
                } else {
                    tried[node] += 1;
                }
            } else if let Some((previous, _)) = path.pop() {
                node = previous;
                tried[node] += 1;
            } else {
                break;
            }
        }
    }
}
