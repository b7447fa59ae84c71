use std::fs;
use std::io::{Error, ErrorKind};

use hyp_io::OutputFile;

#[test]
fn a_failed_write_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("result.json");
    fs::write(&path, "old").unwrap();
    let error = OutputFile::prepare(&path).unwrap().write(|out| {
        out.write_all(&[b'x'; 200_000])?;
        assert_eq!(fs::read_to_string(&path)?, "old", "a kill at this moment would lose it");
        Err(Error::from(ErrorKind::StorageFull))
    });
    assert_eq!(error.unwrap_err().kind(), ErrorKind::StorageFull);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn preparing_finds_bad_paths_and_creates_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for bad in ["", "missing/result.json", "missing/"] {
        assert!(OutputFile::prepare(folder.path().join(bad)).is_err(), "{bad}");
    }
    let file = OutputFile::prepare(folder.path().join("new")).unwrap();
    assert!(file.replaces(folder.path().join("./new")) && !file.replaces(folder.path().join("other")));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [link, real, circle] = ["link", "real", "circle"].map(|name| folder.path().join(name));
    symlink("real", &link).unwrap();
    let write = |text: &str| OutputFile::prepare(&link).unwrap().write(|out| write!(out, "{text}")).unwrap();
    write("first");
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    write("second");
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), "second");
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
    symlink("circle", &circle).unwrap();
    assert!(OutputFile::prepare(circle).is_err());
}
