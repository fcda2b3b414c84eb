//! From keys to a set.

use crate::body;
use crate::options::SetBuilder;
use crate::set::Set;
use alloc::vec::Vec;
use set_core::{BuildError, Keys, parallel};
use spillover::BitVec;

impl Set {
    /// The default options, from which a set is built.
    pub fn builder() -> SetBuilder {
        SetBuilder::default()
    }
}

impl SetBuilder {
    /// Builds the set of `keys`, which may come in any order and more than once.
    ///
    /// # Errors
    /// If a key is not below the universe, or an option is out of range.
    pub fn build(&self, keys: impl IntoIterator<Item = u64>) -> Result<Set, BuildError> {
        self.check_options()?;
        // Not `collect`: that would allocate whatever the iterator's `size_hint` claims.
        let mut all = Vec::new();
        for key in keys {
            self.check_key(all.len() as u64, key)?;
            all.push(key);
        }
        self.finish_unsorted(all)
    }

    /// This is not generic, so that the sort is compiled once, in this crate.
    fn finish_unsorted(&self, mut keys: Vec<u64>) -> Result<Set, BuildError> {
        parallel::sort(&mut keys);
        keys.dedup();
        self.finish(Keys::Slice(&keys))
    }

    /// Builds from valid options, unless `keys` are not strictly ascending in the universe.
    pub(crate) fn finish(&self, keys: Keys<'_>) -> Result<Set, BuildError> {
        let (job, mut out) = (self.job(keys)?, BitVec::new());
        self.header(keys).write(&mut out);
        body::encode(job, self, &mut out)?;
        let bytes = out.into_bytes();
        let range = 0..bytes.len();
        Set::from_raw(bytes, range).map_err(BuildError::internal)
    }
}
