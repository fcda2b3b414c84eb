//! What a layout's encoder is given.

use crate::{BuildError, KeySpan, Keys, refuse};

/// Keys that are known to be strictly ascending and within their universe.
#[derive(Clone, Copy, Debug)]
pub struct Job<'a> {
    keys: Keys<'a>,
    span: KeySpan,
    embedded: bool,
}

impl<'a> Job<'a> {
    /// The job of encoding `keys` in the universe `0..=last`.
    ///
    /// # Errors
    /// If a key is not above the one before it, or is above `last`.
    pub fn new(keys: Keys<'a>, last: u64) -> Result<Self, BuildError> {
        if let Keys::Slice(keys) = keys
            && !trie_rank::is_strictly_ascending(keys)
        {
            let position = 1 + keys.windows(2).take_while(|pair| pair[0] < pair[1]).count();
            return Err(refuse::unsorted(position as u64, keys[position], keys[position - 1]));
        }
        if keys.largest().is_some_and(|largest| largest > last) {
            let (position, universe) = (keys.count_up_to(last), u128::from(last) + 1);
            return Err(refuse::key_outside_universe(position, keys.get(position), universe));
        }
        Ok(Self { keys, span: KeySpan { last, keys: keys.len() }, embedded: false })
    }

    /// The same job for a set that is one of many in a larger structure, and so has few spare bits.
    #[must_use]
    pub fn embedded(self) -> Self {
        Self { embedded: true, ..self }
    }

    /// Whether the job is [`embedded`](Self::embedded).
    pub fn is_embedded(self) -> bool {
        self.embedded
    }

    /// The keys.
    pub fn keys(self) -> Keys<'a> {
        self.keys
    }

    /// The universe and the number of keys, which a reader must be told.
    pub fn span(self) -> KeySpan {
        self.span
    }
}
