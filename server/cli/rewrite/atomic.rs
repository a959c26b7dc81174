//! Replaces a file atomically on Linux, by one that has no name until it is complete.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, Mode, OFlags, flistxattr, linkat, open};

/// The longest file name of the common file systems, in bytes.
const MAX_NAME_LENGTH: usize = 255;

pub(super) struct Replacement {
    file: File,
    /// The path by which the unnamed file can be linked.
    handle: PathBuf,
    /// Its name between two system calls. It is always the same, so that a file that was left by a
    /// kill at that moment is removed by the next attempt.
    temporary: PathBuf,
    target: PathBuf,
}

impl Replacement {
    /// `None` if a new file could not be the same as the old in all but its contents, or if the
    /// file system has no unnamed files.
    pub(super) fn prepare(path: &Path, old: &File) -> Option<Replacement> {
        let metadata = old.metadata().ok().filter(|it| it.nlink() == 1)?;
        let target = path.canonicalize().ok()?;
        let name = OsString::from_iter([".".as_ref(), target.file_name()?, ".blockscope".as_ref()]);
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(open(target.parent()?, flags, Mode::RUSR | Mode::WUSR).ok()?);
        fchown(&file, Some(metadata.uid()), Some(metadata.gid())).ok()?;
        file.set_permissions(metadata.permissions()).ok()?;
        let handle = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
        // A file that is mounted into a container is on another device than its folder.
        let is_possible = file.metadata().is_ok_and(|it| it.dev() == metadata.dev())
            && !has_attributes(old)
            && !has_attributes(&file)
            && name.len() <= MAX_NAME_LENGTH
            && handle.exists();
        let temporary = target.with_file_name(name);
        is_possible.then_some(Replacement { file, handle, temporary, target })
    }

    pub(super) fn commit(mut self, bytes: &[u8]) -> io::Result<()> {
        self.file.write_all(bytes)?;
        _ = fs::remove_file(&self.temporary);
        linkat(CWD, &self.handle, CWD, &self.temporary, AtFlags::SYMLINK_FOLLOW)?;
        fs::rename(&self.temporary, &self.target)
            .inspect_err(|_| _ = fs::remove_file(&self.temporary))
    }
}

/// Whether a file has extended attributes, such as an access control list.
fn has_attributes(file: &File) -> bool {
    flistxattr(file, &mut [0_u8; 0]).is_ok_and(|length| length > 0)
}
