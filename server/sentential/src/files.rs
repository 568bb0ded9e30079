//! Reading and writing users' files.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Error, Result, anyhow, bail};
use sentential_analysis::{Format, MAX_FILE_SIZE};

use sentential_analysis::Encoding;

pub fn format_of(path: &Path) -> Option<&'static Format> {
    Format::of_extension(path.extension()?.to_str()?)
}

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The path with its folder resolved, so that going upward from it means what it says.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or(path)
}

/// The root of the git repository that a folder is in.
pub fn repository_of(folder: &Path) -> Option<PathBuf> {
    let folder = folder.canonicalize().ok()?;
    folder.ancestors().find(|above| above.join(".git").exists()).map(Path::to_owned)
}

/// Reads a little more than the largest file, so that the limit is reported and memory is not spent.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let read = || {
        if path.is_dir() {
            bail!("it is a folder");
        }
        let source: Box<dyn Read> = if is_stdin(path) {
            Box::new(std::io::stdin())
        } else {
            Box::new(fs::File::open(path)?)
        };
        let mut bytes = Vec::with_capacity(1 << 16);
        if source.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes)? > MAX_FILE_SIZE {
            bytes.fill(b' ');
        }
        Ok(bytes)
    };
    read().with_context(|| cannot_read(path))
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

pub fn read_text(path: &Path) -> Result<(String, Encoding)> {
    let bytes = read_bytes(path)?;
    if bytes.len() > MAX_FILE_SIZE {
        bail!("{}: it is larger than the limit of {} MiB", cannot_read(path), MAX_FILE_SIZE >> 20);
    }
    Encoding::decode(&bytes).map_err(Error::msg).with_context(|| cannot_read(path))
}

/// Replaces a file in one step, with its owner and permissions. A symbolic link is followed, not replaced.
pub fn replace(path: &Path, text: &str, encoding: Encoding) -> Result<()> {
    let write = || {
        let target = fs::canonicalize(path)?;
        let bytes = encoding.encode(text).map_err(Error::msg)?;
        let metadata = fs::metadata(&target)?;
        if !metadata.is_file() || metadata.permissions().readonly() {
            bail!("it is read-only, or not a regular file");
        }
        let mut new = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))
            .map_err(|error| anyhow!("its folder must take a new file too: {}", error.kind()))?;
        new.write_all(&bytes)?;
        let can_stand_in = stand_in_for(new.as_file(), &metadata);
        new.as_file().set_permissions(metadata.permissions())?;
        new.as_file().sync_all()?;
        if !can_stand_in {
            return overwrite(&target, &bytes, new);
        }
        new.persist(&target)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Gives the new file the owner of the old. False if that is not allowed, or if the old file has
/// other names, which a renaming would leave with the old text.
#[cfg(unix)]
fn stand_in_for(new: &fs::File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner =
        new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1 && (has_owner || fchown(new, Some(old.uid()), Some(old.gid())).is_ok())
}

#[cfg(not(unix))]
fn stand_in_for(_: &fs::File, _: &fs::Metadata) -> bool {
    true
}

/// This cannot be done in one step, so a whole copy of the new text stays until it is done.
fn overwrite(target: &Path, bytes: &[u8], copy: tempfile::NamedTempFile) -> Result<()> {
    let mut file = fs::File::options().write(true).open(target)?;
    let mut write = || {
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    if let Err(error) = write() {
        bail!("{error}; the new text is in {}", copy.keep()?.1.display());
    }
    Ok(())
}

/// Writes a file of our own in one step, whether or not it exists.
pub fn create_or_replace(path: &Path, text: &str) -> Result<()> {
    // An empty file comes first, to get the permissions that a new one should have.
    if !path.exists() {
        fs::File::create_new(path).with_context(|| format!("cannot write {}", path.display()))?;
    }
    replace(path, text, Encoding::Utf8 { mark: false })
}
