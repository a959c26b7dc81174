//! The bytes of a file, stored so that checkpoints share what has not changed.

use std::io::{self, Read};
use std::sync::Arc;

use crate::MAX_FILE_SIZE;
use crate::store::too_large;

const PAGE_SIZE: usize = 16 * 1024;

/// A file's bytes. A clone takes constant time, and a write copies only the pages that it touches.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileContents {
    /// All but the last are full.
    pages: Arc<Vec<Arc<Vec<u8>>>>,
}

impl FileContents {
    pub fn new(bytes: &[u8]) -> FileContents {
        FileContents {
            pages: Arc::new(bytes.chunks(PAGE_SIZE).map(|it| Arc::new(it.to_vec())).collect()),
        }
    }

    /// Reads a whole file, unless it is larger than [`MAX_FILE_SIZE`].
    pub fn read(file: impl Read) -> io::Result<FileContents> {
        let mut bytes = Vec::new();
        file.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_SIZE { Err(too_large()) } else { Ok(FileContents::new(&bytes)) }
    }

    pub fn len(&self) -> usize {
        self.pages.last().map_or(0, |last| (self.pages.len() - 1) * PAGE_SIZE + last.len())
    }

    pub fn is_empty(&self) -> bool {
        self.pages.is_empty()
    }

    /// The same for a value and its clones, until one of them is written to.
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.pages).addr()
    }

    pub fn get(&self, offset: usize) -> Option<u8> {
        self.pages.get(offset / PAGE_SIZE)?.get(offset % PAGE_SIZE).copied()
    }

    pub fn to_vec(&self) -> Vec<u8> {
        self.pages.iter().flat_map(|page| page.iter().copied()).collect()
    }

    /// Overwrites and extends from `offset`, which is at most the length.
    pub fn write(&mut self, mut offset: usize, mut bytes: &[u8]) {
        let pages = Arc::make_mut(&mut self.pages);
        while !bytes.is_empty() {
            let (index, start) = (offset / PAGE_SIZE, offset % PAGE_SIZE);
            if index == pages.len() {
                pages.push(Arc::default());
            }
            let page = Arc::make_mut(&mut pages[index]);
            let (chunk, rest) = bytes.split_at(bytes.len().min(PAGE_SIZE - start));
            page.resize(page.len().max(start + chunk.len()), 0);
            page[start..start + chunk.len()].copy_from_slice(chunk);
            offset += chunk.len();
            bytes = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_across_pages_leaves_a_clone_alone() {
        let old = FileContents::new(&[1; PAGE_SIZE + 1]);
        let mut new = old.clone();
        new.write(PAGE_SIZE - 1, &[2, 3, 4]);
        assert_eq!(old.to_vec(), [1; PAGE_SIZE + 1]);
        assert_eq!(new.to_vec()[PAGE_SIZE - 2..], [1, 2, 3, 4]);
        assert_eq!(
            (new.len(), new.get(PAGE_SIZE + 1), new.get(PAGE_SIZE + 2)),
            (PAGE_SIZE + 2, Some(4), None)
        );
    }
}
