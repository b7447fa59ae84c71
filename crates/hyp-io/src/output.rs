//! Output files that are written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", shown(.path))]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    /// What kind of failure it was, such as a full disk or a closed pipe.
    pub fn kind(&self) -> io::ErrorKind {
        self.cause.kind()
    }
}

/// A path that was found writable. Prepare it before long work, and write it afterwards.
///
/// A file is replaced in one step, so a kill or a full disk leaves the old one whole. It keeps its permissions, and a
/// symbolic link to it stays a link. Devices and pipes are written directly, and `-` is standard output.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("answer.txt");
/// let file = hyp_io::OutputFile::prepare(&path)?;
/// file.write(|out| writeln!(out, "42"))?;
/// assert_eq!(std::fs::read_to_string(path)?, "42\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    target: Target,
}

#[derive(Debug)]
enum Target {
    StandardOutput,
    Stream,
    /// A regular file, at the end of any links.
    File(PathBuf),
}

impl OutputFile {
    /// Checks that `path` can be written, and changes nothing.
    pub fn prepare(path: impl AsRef<Path>) -> Result<Self, WriteError> {
        let path = path.as_ref().to_owned();
        match Target::of(&path).and_then(Target::probed) {
            Ok(target) => Ok(Self { path, target }),
            Err(cause) => Err(WriteError { path, cause }),
        }
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether the content goes to standard output.
    pub fn is_standard_output(&self) -> bool {
        matches!(self.target, Target::StandardOutput)
    }

    /// Whether writing would replace the regular file that `other` names, whether it exists yet or not.
    pub fn replaces(&self, other: impl AsRef<Path>) -> bool {
        let real = |path: &Path| Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
        match (&self.target, Target::of(other.as_ref())) {
            (Target::File(ours), Ok(Target::File(theirs))) => {
                real(ours).is_some_and(|ours| Some(ours) == real(&theirs))
            }
            _ => false,
        }
    }

    /// Writes what `content` produces. If that fails, a regular file stays as it was.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), WriteError> {
        let written = match &self.target {
            Target::StandardOutput => buffered(io::stdout().lock(), content),
            Target::Stream => OpenOptions::new().append(true).open(&self.path).and_then(|out| buffered(out, content)),
            Target::File(path) => replace(path, content),
        };
        written.map_err(|cause| WriteError { path: self.path.clone(), cause })
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..MOST_LINKS {
            if ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name)) {
                return Ok(Self::StandardOutput);
            }
            // These name open descriptors: replacing the file behind one would leave the descriptor on the old file.
            if path.starts_with("/dev/fd") || path.starts_with("/proc") {
                return fs::metadata(path).map(|_| Self::Stream);
            }
            match fs::symlink_metadata(&path) {
                Ok(found) if found.is_symlink() => path = folder_of(&path).join(fs::read_link(&path)?),
                Ok(found) if found.is_dir() => {
                    return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder"));
                }
                Ok(found) if !found.is_file() => return Ok(Self::Stream),
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("its symbolic links form a loop"))
    }

    fn probed(self) -> io::Result<Self> {
        if let Self::File(path) = &self {
            if path.file_name().is_none() || path.to_string_lossy().ends_with(std::path::is_separator) {
                return Err(io::Error::new(io::ErrorKind::InvalidInput, "it is not the name of a file"));
            }
            if !folder_of(path).exists() {
                return Err(io::Error::new(io::ErrorKind::NotFound, "its folder does not exist"));
            }
            // Renaming would go through even over a read-only file.
            if path.exists() {
                OpenOptions::new().write(true).open(path)?;
            }
            temporary_beside(path)?;
        }
        Ok(self)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Opened here and not by `tempfile`, so that it gets the usual permissions and errors do not name it.
fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(".hyp-").suffix(".tmp").make_in(folder_of(path), |path| File::create_new(path))
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let temporary = temporary_beside(path)?;
    if let Ok(old) = fs::metadata(path) {
        // Only root may give a file away, and some file systems have no permissions; neither is worth losing a result.
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            let _ = fchown(temporary.as_file(), None, Some(old.gid()));
            let _ = fchown(temporary.as_file(), Some(old.uid()), None);
        }
        let _ = temporary.as_file().set_permissions(old.permissions());
    }
    buffered(temporary.as_file(), content)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path).map(drop).map_err(|failure| failure.error)
}

fn buffered(out: impl Write, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    content(&mut out)?;
    out.flush()
}

fn shown(path: &Path) -> String {
    if path == Path::new("-") { "standard output".into() } else { crate::printable(&path.to_string_lossy()).into() }
}
