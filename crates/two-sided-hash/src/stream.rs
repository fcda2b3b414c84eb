//! Building from keys that arrive one at a time.

use crate::options::SetBuilder;
use crate::set::Set;
use set_core::{BuildError, KeyStore, Keys, refuse};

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
    /// The keys accepted so far, repeats included.
    position: u64,
}

impl SetBuilder {
    /// Builds the set of ascending `keys` without copying them. A key may be repeated.
    ///
    /// # Errors
    /// As [`build`](Self::build), and if a key is smaller than the one before.
    pub fn build_sorted(&self, keys: &[u64]) -> Result<Set, BuildError> {
        self.check_options()?;
        match self.finish(Keys::Slice(keys)) {
            // A stream drops the repeats, and names the first key that is at fault.
            Err(BuildError::Unsorted { .. } | BuildError::KeyOutsideUniverse { .. }) => {
                let mut stream = self.stream();
                keys.iter().try_for_each(|&key| stream.push(key))?;
                stream.finish()
            }
            built => built,
        }
    }

    /// Starts a set whose keys arrive in ascending order, and may be too many to hold as words.
    pub fn stream(&self) -> SetStream {
        SetStream { options: self.clone(), keys: KeyStore::default(), position: 0 }
    }
}

impl SetStream {
    /// Adds a key, unless it repeats the one before.
    ///
    /// # Errors
    /// If the key is smaller than the one before, or not below the universe. The stream then stays
    /// as it was.
    #[inline]
    pub fn push(&mut self, key: u64) -> Result<(), BuildError> {
        let position = self.position;
        self.options.check_key(position, key)?;
        if let Some(previous) = self.keys.largest().filter(|&previous| key < previous) {
            return Err(refuse::unsorted(position, key, previous));
        }
        self.keys.push(key);
        self.position += 1;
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
