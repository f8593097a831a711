//! Read-only copies of the files that are built into the compiler, for an editor to open.

use std::fs::{self, Permissions};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use miniagdac_frontend::source::File;

/// In the user's cache, or else in a new temporary folder.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let variable = |name| std::env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let is_writable =
        |it: &PathBuf| fs::create_dir_all(it).and_then(|()| tempfile::tempfile_in(it)).is_ok();
    let temporary = || Some(tempfile::tempdir().ok()?.keep().join(NAME));
    cache
        .map(|it| it.join(NAME))
        .filter(is_writable)
        .or_else(temporary)
        .unwrap_or_else(|| NAME.into())
});

const NAME: &str = "miniagdac-library";

/// The path of the copy of `<std>/Std/List.ma` or `<prelude>`. Each text has a folder of its own, so
/// that several versions of the compiler can run at once.
pub fn copy_of(file: &File) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    file.text.hash(&mut hasher);
    let name = file.name.split_once('/').map_or("prelude.ma", |it| it.1);
    let path = FOLDER.join(format!("{:016x}", hasher.finish())).join(name);
    if !fs::read(&path).is_ok_and(|it| it == file.text.as_bytes()) {
        // If this fails, the editor will say that it cannot open the file.
        let _ = write(&path, &file.text);
    }
    path
}

pub fn is_copy(path: &Path) -> bool {
    path.iter().any(|part| part == NAME)
}

fn write(path: &Path, text: &str) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file =
        tempfile::Builder::new().permissions(Permissions::from_mode(0o444)).tempfile_in(folder)?;
    file.write_all(text.as_bytes())?;
    file.persist(path).map(drop).map_err(|it| it.error)
}
