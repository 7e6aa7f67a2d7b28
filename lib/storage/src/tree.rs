//! The B+tree, on untyped words so that a program holds one copy of it for all its maps.
//!
//! Every function takes the root, which lives in the map itself and is smaller than a page. It
//! never splits: when it fills up, its cells move down into a page and it becomes their parent.

use crate::{
    node::{Header, MAX_CELL_WORDS, Node, Shape},
    page::Page,
};

pub fn get<'a>(root: &'a Node, key: &[u64]) -> Option<&'a [u64]> {
    let mut node = root;
    while !node.is_leaf() {
        node = node.child(node.route(key));
    }
    let index = node.search(key).ok()?;
    Some(&node.cell(index)[key.len()..])
}

pub fn get_mut<'a>(root: &'a mut Node, key: &[u64]) -> Option<&'a mut [u64]> {
    let mut node = root;
    while !node.is_leaf() {
        node = node.child_mut(node.route(key));
    }
    let index = node.search(key).ok()?;
    Some(&mut node.cell_mut(index)[key.len()..])
}

/// Stores `cell`, which is a key and then its value.
pub fn insert(root: &mut Node, cell: &[u64]) {
    let key = &cell[..root.header.shape.key_words.into()];
    let mut has_split = false;
    loop {
        // A full branch is split by the next insertion below it, which seldom has to split its leaf
        // too. Waiting until a leaf needs the room would make one call pay for both.
        let (mut node, mut has_room) = (&mut *root, true);
        while !node.is_leaf() {
            has_room &= !node.is_full();
            node = node.child_mut(node.route(key));
        }
        match node.search(key) {
            Ok(index) => return node.cell_mut(index).copy_from_slice(cell),
            Err(index) if !node.is_full() && (has_room || has_split) => {
                return node.insert(index).copy_from_slice(cell);
            }
            Err(_) => split_first_full(root, key),
        }
        has_split = true;
    }
}

/// Splits the first full node on the way to `key`, whose parent therefore has room.
fn split_first_full(root: &mut Node, key: &[u64]) {
    if root.is_full() {
        let shape = root.header.shape;
        let mut page = Page::new(shape);
        root.move_cells(0..root.len(), &mut page, 0);
        reshape(root, shape.parent());
        return root.adopt(0, page).fill(0);
    }
    let (mut node, mut on_right_edge) = (root, true);
    let index = loop {
        let index = node.route(key);
        on_right_edge &= index + 1 == node.len();
        if node.child(index).is_full() {
            break index;
        }
        node = node.child_mut(index);
    };
    let child = node.child_mut(index);
    // Counters append for ever, so the leaf that they leave behind may stay full. Doing this
    // anywhere but at the tree's end would let crafted keys take a page each.
    let len = child.len();
    let appending = on_right_edge && child.is_leaf() && child.search(key) == Err(len);
    let mut page = Page::new(child.header.shape);
    child.move_cells(if appending { len - 1 } else { len / 2 }..len, &mut page, 0);
    node.adopt(index + 1, page);
    refresh_key(node, index + 1);
}

/// Removes `key`, and tells whether it was there.
pub fn remove(root: &mut Node, key: &[u64]) -> bool {
    let removed = remove_below(root, key);
    if removed && !root.is_leaf() && root.len() == 1 {
        let (shape, len) = (root.child(0).header.shape, root.child(0).len());
        // Half, so that one key going in and out does not move the node up and down.
        if len <= shape.capacity(root.body.len()) / 2 {
            let mut page = root.disown(0);
            reshape(root, shape);
            page.move_cells(0..len, root, 0);
        }
    }
    removed
}

fn remove_below(node: &mut Node, key: &[u64]) -> bool {
    if node.is_leaf() {
        return node.search(key).map(|index| node.remove(index)).is_ok();
    }
    let index = node.route(key);
    let child = node.child_mut(index);
    let removed = remove_below(child, key);
    if removed && child.len() <= child.capacity() / 4 && node.len() > 1 {
        rebalance(node, index.saturating_sub(1));
    }
    removed
}

/// Merges the children at `index` and `index + 1`, or evens them out if they hold too much.
fn rebalance(parent: &mut Node, index: usize) {
    let (left, right) = parent.siblings_mut(index);
    let (left_len, total) = (left.len(), left.len() + right.len());
    let merging = total <= left.capacity() * 3 / 4;
    let kept = if merging { total } else { total / 2 };
    if kept >= left_len {
        right.move_cells(0..kept - left_len, left, left_len);
    } else {
        left.move_cells(kept..left_len, right, 0);
    }
    if merging {
        parent.disown(index + 1);
    } else {
        refresh_key(parent, index + 1);
    }
}

/// Sets the key under which a branch lists a child to that child's first key.
fn refresh_key(parent: &mut Node, index: usize) {
    let mut buffer = [0; MAX_CELL_WORDS];
    let first = parent.child(index).key(0);
    let key = &mut buffer[..first.len()];
    key.copy_from_slice(first);
    parent.cell_mut(index)[..key.len()].copy_from_slice(key);
}

fn reshape(empty_root: &mut Node, shape: Shape) {
    empty_root.header = Header::empty(shape, empty_root.body.len());
}

/// Frees every page below `node`.
pub fn free_pages(node: &mut Node) {
    while !node.is_leaf() && node.len() > 0 {
        free_pages(&mut node.disown(node.len() - 1));
    }
}

/// The leaf and index of the first key above `key`, or of `key` itself if it is `included`.
fn seek<'a>(node: &'a Node, key: &[u64], included: bool) -> Option<(&'a Node, usize)> {
    if node.is_leaf() {
        let index = match node.search(key) {
            Ok(index) if !included => index + 1,
            Ok(index) | Err(index) => index,
        };
        return (index < node.len()).then_some((node, index));
    }
    // A child that lies wholly above `key` is entered at its start.
    let first = node.search(key).unwrap_or_else(|at| at.saturating_sub(1));
    (first..node.len()).find_map(|index| seek(node.child(index), key, included))
}

/// Walks the cells in key order.
pub struct Cells<'a> {
    root: &'a Node,
    position: Option<(&'a Node, usize)>,
}

impl<'a> Cells<'a> {
    pub fn starting_at(root: &'a Node, key: &[u64], included: bool) -> Self {
        let position = seek(root, key, included);
        Self { root, position }
    }

    /// The position of the next cell. Moving on only now leaves the next leaf unread until needed.
    fn settle(&mut self) -> Option<(&'a Node, usize)> {
        let (leaf, index) = self.position?;
        if index == leaf.len() {
            self.position = seek(self.root, leaf.key(index - 1), false);
        }
        self.position
    }

    /// Counts the cells up to and including the key `last` a leaf at a time, and stops early once
    /// there are more than `limit`.
    pub fn count_through(mut self, last: &[u64], limit: usize) -> usize {
        let mut count = 0;
        while let Some((leaf, index)) = self.settle() {
            let end = leaf.search(last).map_or_else(|at| at, |at| at + 1);
            count += end.saturating_sub(index);
            if end < leaf.len() || count > limit {
                break;
            }
            self.position = Some((leaf, end));
        }
        count
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = &'a [u64];

    #[inline(never)]
    fn next(&mut self) -> Option<&'a [u64]> {
        let (leaf, index) = self.settle()?;
        self.position = Some((leaf, index + 1));
        Some(leaf.cell(index))
    }
}
