//! Building from keys that arrive one at a time.

use crate::keys::KeyStore;
use crate::{BuildError, Set, SetBuilder};

/// A [`Set`] being built from ascending keys, from [`SetBuilder::stream`].
///
/// It needs neither the number of keys nor the universe in advance. It packs the keys as they come
/// and frees them as it encodes, so a large build takes little more memory than the set. The bytes
/// are those of [`SetBuilder::build`].
///
/// ```
/// let mut stream = two_sided_hash::Set::builder().stream();
/// for root in 0..1000 {
///     stream.push(root * root)?;
/// }
/// assert!(stream.push(5).is_err()); // and the stream is as it was
/// assert_eq!(stream.finish()?.rank(144), 12);
/// # Ok::<(), two_sided_hash::BuildError>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct SetStream {
    options: SetBuilder,
    keys: KeyStore,
    previous: Option<u64>,
    /// The keys accepted so far, repeats included.
    position: u64,
}

impl SetStream {
    pub(crate) fn new(options: SetBuilder) -> Self {
        Self { options, keys: KeyStore::default(), previous: None, position: 0 }
    }

    /// Adds a key, unless it repeats the one before.
    ///
    /// # Errors
    /// If the key is smaller than the one before, or not below the universe. The stream then stays
    /// as it was.
    #[inline]
    pub fn push(&mut self, key: u64) -> Result<(), BuildError> {
        let position = self.position;
        self.options.check_key(position, key)?;
        match self.previous {
            Some(previous) if key < previous => {
                return Err(BuildError::Unsorted { position, key, previous });
            }
            Some(previous) if key == previous => {}
            _ => self.keys.push(key),
        }
        (self.previous, self.position) = (Some(key), position + 1);
        Ok(())
    }

    /// Builds the set.
    ///
    /// # Errors
    /// If an option is out of range.
    pub fn finish(mut self) -> Result<Set, BuildError> {
        self.options.check_options()?;
        self.options.finish(self.keys.finish())
    }
}
