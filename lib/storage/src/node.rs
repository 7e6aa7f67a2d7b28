//! One node of the tree: a sorted run of equal-sized cells, each a key and then a value.
//!
//! Cells stay where they were first written. Their order is kept in a table of 16-bit slots, so
//! an insertion shifts two bytes an entry and not the entries: moving half a page would cost a
//! third as much gas as writing it.

use core::ops::Range;

/// The most words in a key and its value together.
pub const MAX_CELL_WORDS: usize = 24;

#[repr(C)]
pub struct Node<Body: ?Sized = [u64]> {
    pub header: Header,
    /// The slots, then the cells.
    pub body: Body,
}

#[derive(Clone, Copy)]
pub struct Header {
    /// Slots `..len` name the live cells, in key order.
    len: u16,
    /// Slots `len..used` name cells that are free again. Cells from `used` on were never written.
    used: u16,
    capacity: u16,
    slot_words: u16,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
pub struct Shape {
    /// 0 for a leaf. Above that, each cell's value is the address of a child.
    pub height: u16,
    pub key_words: u16,
    pub cell_words: u16,
}

impl Shape {
    /// How many cells fit in a body, at four slots to a word.
    pub const fn capacity(self, body_words: usize) -> usize {
        (body_words - 1) * 4 / (self.cell_words as usize * 4 + 1)
    }

    pub const fn parent(self) -> Self {
        Self { height: self.height + 1, key_words: self.key_words, cell_words: self.key_words + 1 }
    }
}

impl Header {
    pub const fn empty(shape: Shape, body_words: usize) -> Self {
        let capacity = shape.capacity(body_words) as u16;
        Self { len: 0, used: 0, capacity, slot_words: capacity.div_ceil(4), shape }
    }
}

impl Node {
    pub fn len(&self) -> usize {
        self.header.len.into()
    }

    pub fn capacity(&self) -> usize {
        self.header.capacity.into()
    }

    pub fn is_full(&self) -> bool {
        self.header.len == self.header.capacity
    }

    pub fn is_leaf(&self) -> bool {
        self.header.shape.height == 0
    }

    fn key_words(&self) -> usize {
        self.header.shape.key_words.into()
    }

    fn slots_mut(&mut self) -> &mut [u16] {
        bytemuck::cast_slice_mut(&mut self.body)
    }

    /// Where the cell at `index` lies in the body.
    #[inline(always)]
    fn span(&self, index: usize) -> Range<usize> {
        let slots: &[u16] = bytemuck::cast_slice(&self.body);
        let words = usize::from(self.header.shape.cell_words);
        let start = usize::from(self.header.slot_words) + usize::from(slots[index]) * words;
        start..start + words
    }

    pub fn cell(&self, index: usize) -> &[u64] {
        &self.body[self.span(index)]
    }

    pub fn cell_mut(&mut self, index: usize) -> &mut [u64] {
        let span = self.span(index);
        &mut self.body[span]
    }

    pub fn key(&self, index: usize) -> &[u64] {
        &self.cell(index)[..self.key_words()]
    }

    /// The index of `key`, or else the index at which it belongs.
    pub fn search(&self, key: &[u64]) -> Result<usize, usize> {
        let (mut low, mut high) = (0, self.len());
        while low < high {
            let middle = low.midpoint(high);
            let cell = &self.body[self.span(middle).start..];
            match cell.iter().zip(key).find(|(ours, theirs)| ours != theirs) {
                None => return Ok(middle),
                Some((ours, theirs)) if ours < theirs => low = middle + 1,
                Some(_) => high = middle,
            }
        }
        Err(low)
    }

    /// The index of the child whose keys include `key`.
    ///
    /// A branch's first key is the lower bound of all that it covers, so there always is one.
    pub fn route(&self, key: &[u64]) -> usize {
        self.search(key).unwrap_or_else(|after| after - 1)
    }

    /// Makes room for a cell at `index` and returns it, for the caller to fill.
    pub fn insert(&mut self, index: usize) -> &mut [u64] {
        let len = self.len();
        self.grow(1);
        let slots = self.slots_mut();
        let free = slots[len];
        slots.copy_within(index..len, index + 1);
        slots[index] = free;
        self.cell_mut(index)
    }

    pub fn remove(&mut self, index: usize) {
        let len = self.len();
        let slots = self.slots_mut();
        let freed = slots[index];
        slots.copy_within(index + 1..len, index);
        slots[len - 1] = freed;
        self.header.len -= 1;
    }

    /// Moves the cells of `range` into `target`, where they begin at `index`.
    pub fn move_cells(&mut self, range: Range<usize>, target: &mut Self, index: usize) {
        let (count, source_len, target_len) = (range.len(), self.len(), target.len());
        target.grow(count);
        let words = usize::from(self.header.shape.cell_words);
        let (old_slots, old_cells) = self.body.split_at_mut(self.header.slot_words.into());
        let (new_slots, new_cells) = target.body.split_at_mut(target.header.slot_words.into());
        let old_slots = &bytemuck::cast_slice::<_, u16>(old_slots)[range.clone()];
        let new_slots = &bytemuck::cast_slice::<_, u16>(new_slots)[target_len..];
        for (old, new) in old_slots.iter().zip(new_slots) {
            let old = &mut old_cells[usize::from(*old) * words..][..words];
            // A copy would become a call to `memcpy`, whose set-up costs more than a cell's words.
            for (old, new) in old.iter_mut().zip(&mut new_cells[usize::from(*new) * words..]) {
                core::mem::swap(old, new);
            }
        }
        rotate_left(&mut target.slots_mut()[index..target_len + count], target_len - index);
        rotate_left(&mut self.slots_mut()[range.start..source_len], count);
        self.header.len -= count as u16;
    }

    /// Appends `count` cells with stale contents.
    fn grow(&mut self, count: usize) {
        assert!(self.len() + count <= self.capacity());
        self.header.len += count as u16;
        let (used, len) = (self.header.used, self.header.len);
        if used < len {
            let fresh = &mut self.slots_mut()[used.into()..len.into()];
            fresh.iter_mut().zip(used..len).for_each(|(slot, cell)| *slot = cell);
            self.header.used = len;
        }
    }
}

/// Far less code than `slice::rotate_left`, and every message pays for code.
fn rotate_left(slots: &mut [u16], count: usize) {
    if count > 0 && count < slots.len() {
        slots[..count].reverse();
        slots[count..].reverse();
        slots.reverse();
    }
}
