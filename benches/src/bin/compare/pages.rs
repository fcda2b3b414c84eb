//! A mapped file that tells which of its pages have been touched.

#![allow(unsafe_code)]

use anyhow::{Result, ensure};
use memmap2::{Advice, Mmap};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;

/// A mapping that starts with no page in memory and never reads ahead.
pub struct ColdMap(Mmap);

impl ColdMap {
    /// Maps `file`, which nothing else may change.
    pub fn new(file: &File) -> Result<Self> {
        file.sync_all()?;
        // SAFETY: this only advises the kernel on an open descriptor.
        unsafe { libc::posix_fadvise(file.as_raw_fd(), 0, 0, libc::POSIX_FADV_DONTNEED) };
        // SAFETY: the file is an unnamed temporary one, which is no longer written.
        let map = Self(unsafe { Mmap::map(file)? });
        map.0.advise(Advice::Random)?;
        ensure!(
            map.pages()?.0 == 0,
            "the file stays in memory: set TMPDIR to a directory on a disk"
        );
        Ok(map)
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The pages that have been read in, and all the pages.
    pub fn pages(&self) -> Result<(usize, usize)> {
        // SAFETY: this only reads a setting.
        let page_size = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) })?;
        let mut flags = vec![0u8; self.0.len().div_ceil(page_size)];
        let start = self.0.as_ptr().cast_mut().cast();
        // SAFETY: the range is the whole mapping, and `flags` has a byte for each of its pages.
        if unsafe { libc::mincore(start, self.0.len(), flags.as_mut_ptr()) } != 0 {
            return Err(io::Error::last_os_error().into());
        }
        Ok((flags.iter().filter(|&flag| flag & 1 == 1).count(), flags.len()))
    }
}
