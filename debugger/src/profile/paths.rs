//! The stacks that a program has had, as a tree of bounded size.
//!
//! Recursion is folded: `a;b;a;b` is `a;b` again. A call goes back to an earlier node only if that
//! loses no name, so whatever is on the real stack is on the path too.

use std::time::Duration;

use rustc_hash::FxHashMap;

use super::rows::RowId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct PathId(u32);

pub(super) struct Paths {
    nodes: Vec<Node>,
    calls: FxHashMap<(PathId, RowId), PathId>,
}

#[derive(Default)]
struct Node {
    /// The node's caller and its row; `None` at the root.
    call: Option<(PathId, RowId)>,
    /// Whether the node's row also occurs nearer to the root.
    is_repeat: bool,
    own: Duration,
}

impl Node {
    fn row(&self) -> Option<RowId> {
        self.call.map(|(_, row)| row)
    }
}

impl Paths {
    pub const ROOT: PathId = PathId(0);
    /// Limits on the tree's size and depth. Past either limit, a callee's time is its caller's.
    const MAX_CALLS: usize = 100_000;
    const MAX_DEPTH: usize = 250;

    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            calls: FxHashMap::default(),
        }
    }

    /// The path that a call leads to.
    pub fn call(&mut self, caller: PathId, row: RowId) -> PathId {
        match self.calls.get(&(caller, row)) {
            Some(&known) => known,
            None if self.calls.len() >= Self::MAX_CALLS && caller != Self::ROOT => caller,
            None => {
                let path = self
                    .fold(caller, row)
                    .unwrap_or_else(|| self.grow(caller, row));
                self.calls.insert((caller, row), path);
                path
            }
        }
    }

    pub fn charge(&mut self, path: PathId, time: Duration) {
        self.nodes[path.0 as usize].own += time;
    }

    /// Each path that has taken time, outermost row first.
    pub fn stacks(&self) -> impl Iterator<Item = (Vec<RowId>, Duration)> {
        let nodes = (0..).zip(&self.nodes);
        nodes
            .filter(|(_, node)| !node.own.is_zero())
            .map(|(index, node)| {
                let mut rows = Vec::from_iter(
                    self.ancestors(PathId(index))
                        .filter_map(|(_, node)| node.row()),
                );
                rows.reverse();
                (rows, node.own)
            })
    }

    fn fold(&self, caller: PathId, row: RowId) -> Option<PathId> {
        self.ancestors(caller)
            .find(|(_, node)| node.row() == Some(row) || !node.is_repeat)
            .and_then(|(path, node)| (node.row() == Some(row)).then_some(path))
    }

    fn grow(&mut self, caller: PathId, row: RowId) -> PathId {
        if self.ancestors(caller).count() > Self::MAX_DEPTH {
            return caller;
        }
        let is_repeat = self
            .ancestors(caller)
            .any(|(_, node)| node.row() == Some(row));
        self.nodes.push(Node {
            call: Some((caller, row)),
            is_repeat,
            own: Duration::ZERO,
        });
        PathId(self.nodes.len() as u32 - 1)
    }

    fn ancestors(&self, from: PathId) -> impl Iterator<Item = (PathId, &Node)> {
        let at = |path: PathId| (path, &self.nodes[path.0 as usize]);
        std::iter::successors(Some(at(from)), move |(_, node)| {
            node.call.map(|(caller, _)| at(caller))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_calls_keep_the_tree_small_and_lose_no_time() {
        let mut paths = Paths::new();
        let mut random = fastrand::Rng::with_seed(6);
        for _ in 0..500 {
            let mut path = Paths::ROOT;
            for _ in 0..300 {
                path = paths.call(path, RowId(random.u32(..1000)));
            }
            paths.charge(path, Duration::from_nanos(1));
        }
        assert!(paths.calls.len() < Paths::MAX_CALLS + 500);
        let deepest = paths.stacks().map(|(rows, _)| rows.len()).max();
        assert_eq!(deepest, Some(Paths::MAX_DEPTH));
        let time: Duration = paths.stacks().map(|(_, time)| time).sum();
        assert_eq!(time.as_nanos(), 500);
    }
}
