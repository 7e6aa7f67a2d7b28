use crate::{
    Fixed,
    node::{Header, MAX_CELL_WORDS, Node, Shape},
    page::BODY_WORDS,
    tree::{self, Cells},
};
use core::{marker::PhantomData, ops::RangeInclusive};

/// An ordered map that touches one page a level, at any size and for any keys.
///
/// The root takes `ROOT` words inside the map itself. Keep the map in the program's state cell,
/// whose page every call reads anyway, and give the busiest map the largest root: until the root
/// fills up, a lookup reads a single further page.
///
/// There is no `len`, because keeping it would write the state's page on every insertion.
pub struct PagedMap<K, V, const ROOT: usize = 96> {
    pub(crate) root: Node<[u64; ROOT]>,
    entries: PhantomData<(K, V)>,
}

/// Runs `action` on the words of `value`.
#[inline(always)]
pub(crate) fn with_words<T: Fixed, R>(value: &T, action: impl FnOnce(&[u64]) -> R) -> R {
    // Zeroing a large buffer calls `memset`, which costs as much as the search that follows.
    let buffer: &mut [u64] = if T::WORDS <= 8 { &mut [0; 8] } else { &mut [0; MAX_CELL_WORDS] };
    let words = &mut buffer[..T::WORDS];
    value.store(words);
    action(words)
}

impl<K: Fixed, V: Fixed, const ROOT: usize> PagedMap<K, V, ROOT> {
    const LEAF: Shape = {
        let leaf = Shape {
            height: 0,
            key_words: K::WORDS as u16,
            cell_words: (K::WORDS + V::WORDS) as u16,
        };
        assert!(K::WORDS > 0 && K::WORDS + V::WORDS <= MAX_CELL_WORDS);
        assert!(ROOT <= BODY_WORDS, "the root must fit in a page");
        let smallest = leaf.capacity(ROOT) >= 2 && leaf.parent().capacity(ROOT) >= 4;
        assert!(smallest, "the root is too small for these keys and values");
        leaf
    };

    /// An empty map, which takes no page until it outgrows its root.
    pub const fn new() -> Self {
        Self {
            root: Node { header: Header::empty(Self::LEAF, ROOT), body: [0; ROOT] },
            entries: PhantomData,
        }
    }

    /// The value under `key`.
    pub fn get(&self, key: &K) -> Option<V> {
        with_words(key, |key| tree::get(&self.root, key)).map(V::load)
    }

    /// Stores `value` under `key`, in place of any earlier one.
    pub fn insert(&mut self, key: K, value: V) {
        with_words(&(key, value), |cell| tree::insert(&mut self.root, cell));
    }

    /// Removes `key`, and tells whether it was there. A missing key writes nothing.
    pub fn remove(&mut self, key: &K) -> bool {
        with_words(key, |key| tree::remove(&mut self.root, key))
    }

    /// Stores `value`, or removes `key` if the value is the default: a zero takes no space.
    pub fn set(&mut self, key: K, value: V)
    where
        V: Default + PartialEq,
    {
        if value == V::default() {
            self.remove(&key);
        } else {
            self.insert(key, value);
        }
    }

    /// [`Self::set`] with what `change` makes of the current value, or of the default if there is
    /// none, usually in a single search. If `change` gives `None`, so does this, and nothing changes.
    pub fn update(&mut self, key: K, change: impl FnOnce(V) -> Option<V>) -> Option<()>
    where
        V: Default + PartialEq,
    {
        let stored = with_words(&key, |key| tree::get_mut(&mut self.root, key));
        let value = change(stored.as_deref().map(V::load).unwrap_or_default())?;
        match stored {
            Some(words) if value != V::default() => value.store(words),
            _ => self.set(key, value),
        }
        Some(())
    }

    /// Whether it has no entry. It reads no page: an emptied map has shrunk back into its root.
    pub fn is_empty(&self) -> bool {
        Node::len(&self.root) == 0
    }

    /// Every entry, in key order.
    pub fn iter(&self) -> impl Iterator<Item = (K, V)> {
        self.iter_after(None)
    }

    /// The entries from `first` on.
    pub fn iter_from<'a>(
        &'a self,
        first: &K,
    ) -> impl Iterator<Item = (K, V)> + use<'a, K, V, ROOT> {
        self.cells(Some(first), true).map(Fixed::load)
    }

    /// The entries above `cursor`, or all of them. Pass one page's last key to get the next page.
    pub fn iter_after<'a>(
        &'a self,
        cursor: Option<&K>,
    ) -> impl Iterator<Item = (K, V)> + use<'a, K, V, ROOT> {
        self.cells(cursor, false).map(Fixed::load)
    }

    /// How many keys lie in `range`. It reads each page that holds some.
    pub fn count(&self, range: RangeInclusive<K>) -> usize {
        let cells = self.cells(Some(range.start()), true);
        with_words(range.end(), |last| cells.count_through(last, usize::MAX))
    }

    /// How many entries there are, unless there are more than `limit`.
    pub fn count_up_to(&self, limit: usize) -> Option<usize> {
        let last = &[u64::MAX; MAX_CELL_WORDS][..K::WORDS];
        let count = self.cells(None, true).count_through(last, limit);
        (count <= limit).then_some(count)
    }

    fn cells(&self, start: Option<&K>, included: bool) -> Cells<'_> {
        match start {
            Some(key) => with_words(key, |key| Cells::starting_at(&self.root, key, included)),
            None => Cells::starting_at(&self.root, &[0; MAX_CELL_WORDS][..K::WORDS], true),
        }
    }
}

impl<A: Fixed + Copy + PartialEq, B: Fixed + Default, V: Fixed, const ROOT: usize>
    PagedMap<(A, B), V, ROOT>
{
    /// The entries whose key begins with `group` and goes on above `cursor`, such as one owner's
    /// tokens. `B`'s default must be its lowest value.
    pub fn iter_under(&self, group: A, cursor: Option<B>) -> impl Iterator<Item = (B, V)> {
        let included = cursor.is_none();
        let entries =
            self.cells(Some(&(group, cursor.unwrap_or_default())), included).map(Fixed::load);
        entries.map_while(move |((first, second), value): ((A, B), V)| {
            (first == group).then_some((second, value))
        })
    }
}

impl<K: Fixed, V: Fixed, const ROOT: usize> Default for PagedMap<K, V, ROOT> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V, const ROOT: usize> Drop for PagedMap<K, V, ROOT> {
    fn drop(&mut self) {
        tree::free_pages(&mut self.root);
    }
}
