//! What a path leads to, once its symbolic links are followed.

use std::fs::{self, File};
use std::io;
use std::os::fd::{AsFd, OwnedFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use miniagdac_runtime::was_closed_at_start;
use rustix::io::Errno;
use rustix::process::{PidfdFlags, PidfdGetfdFlags, getpid, pidfd_getfd, pidfd_open};

/// As in Linux.
const MOST_LINKS: usize = 40;

pub enum End {
    /// A file that some process has open, reached by the likes of `/dev/stdout` or `/dev/fd/3`.
    Descriptor(File),
    /// The name of each link on the way, and last one that is no link and may not exist.
    Names(Vec<PathBuf>),
}

pub fn follow(path: &Path) -> io::Result<End> {
    let (mut names, mut path) = (Vec::new(), std::path::absolute(path)?);
    while names.len() <= MOST_LINKS {
        let folder = path.parent().unwrap_or(&path).to_owned();
        let real_folder = fs::canonicalize(&folder)?;
        if real_folder.starts_with("/proc") && real_folder.ends_with("fd") {
            return open_descriptor(&path, &real_folder).map(End::Descriptor);
        }
        let target = fs::read_link(&path);
        names.push(path);
        let Ok(target) = target else { return Ok(End::Names(names)) };
        path = folder.join(target);
    }
    Err(Errno::LOOP.into())
}

/// Opens `link`, which lies in the `fd` folder of a process, so that what its file holds is kept.
fn open_descriptor(link: &Path, folder: &Path) -> io::Result<File> {
    // The mode of such a link says how the file was opened.
    if !fs::symlink_metadata(link).is_ok_and(|it| it.mode() & 0o200 != 0) {
        return Err(Errno::BADF.into());
    }
    let is_ours = fs::canonicalize("/proc/self").is_ok_and(|own| folder.starts_with(own));
    let number = link.file_name().and_then(|name| name.to_str()?.parse().ok()).filter(|_| is_ours);
    if number.is_some_and(was_closed_at_start) {
        return Err(Errno::BADF.into());
    }
    match number.map(duplicate) {
        Some(Ok(shared)) => Ok(shared.into()),
        _ => File::options().append(true).open(link),
    }
}

/// A copy shares its position with the original, so whoever writes next goes on after us.
fn duplicate(number: RawFd) -> io::Result<OwnedFd> {
    match number {
        1 => io::stdout().as_fd().try_clone_to_owned(),
        2 => io::stderr().as_fd().try_clone_to_owned(),
        // The only safe way from a number to a descriptor. Some sandboxes deny it.
        _ => {
            let process = pidfd_open(getpid(), PidfdFlags::empty())?;
            Ok(pidfd_getfd(process, number, PidfdGetfdFlags::empty())?)
        }
    }
}
