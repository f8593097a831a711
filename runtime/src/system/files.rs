//! Reading and writing whole files. A failure is the system's own words.

use alloc::ffi::CString;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ffi::c_int;

use super::{Errno, read, write_all};

const READ_SIZE: usize = 64 << 10;

pub fn load(path: &[u8]) -> Result<Vec<u8>, String> {
    with_file(path, libc::O_RDONLY, |file| {
        let mut bytes = Vec::new();
        loop {
            let length = bytes.len();
            bytes.resize(length + READ_SIZE, 0);
            let count = read(file, &mut bytes[length..])?;
            bytes.truncate(length + count);
            if count == 0 {
                return Ok(bytes);
            }
        }
    })
}

pub fn store(path: &[u8], bytes: &[u8]) -> Result<(), String> {
    with_file(path, libc::O_WRONLY | libc::O_CREAT | libc::O_TRUNC, |file| write_all(file, bytes))
}

fn with_file<T>(
    path: &[u8],
    flags: c_int,
    action: impl FnOnce(c_int) -> Result<T, Errno>,
) -> Result<T, String> {
    let path = CString::new(path).map_err(|_| Errno(libc::EINVAL).to_string())?;
    // SAFETY: the path is a C string.
    let open = || unsafe { libc::open(path.as_ptr(), flags | libc::O_NOCTTY, 0o666) };
    let file = core::iter::repeat_with(open).find(|&it| it >= 0 || Errno::last().0 != libc::EINTR);
    let file = file.filter(|&it| it >= 0).ok_or_else(|| Errno::last().to_string())?;
    let outcome = action(file);
    // SAFETY: the file was opened above. Some file systems report a failed write only now.
    let closed = if unsafe { libc::close(file) } == 0 { Ok(()) } else { Err(Errno::last()) };
    outcome.and_then(|value| closed.map(|()| value)).map_err(|error| error.to_string())
}
