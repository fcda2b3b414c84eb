//! Files are replaced whole or not at all.

use std::{fs, io};
use succinct_dict::{Set, Stored, write_atomically};

#[test]
fn saving_replaces_the_file_and_leaves_nothing_else() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("keys");
    for set in [Set::from_iter(0..1000), Set::from_iter([5])] {
        set.save(&path).unwrap();
        assert_eq!(Set::load(&path).unwrap(), set);
    }
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("keys");
    fs::write(&path, "old").unwrap();
    let outcome = write_atomically(&path, |out| {
        out.write_all(&[0; 100_000])?;
        assert_eq!(fs::read(&path)?, b"old");
        Err(io::ErrorKind::StorageFull.into())
    });
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::StorageFull);
    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);

    assert!(Set::default().save(directory.path().join("missing/keys")).is_err());
    assert!(Set::default().save(&directory).is_err());
}

#[test]
#[cfg(unix)]
fn permissions_and_links_survive() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let directory = tempfile::tempdir().unwrap();
    let [plain, target, link] = ["plain", "target", "link"].map(|name| directory.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "").unwrap();
    symlink("target", &link).unwrap();

    Set::from_iter([1]).save(&link).unwrap();
    assert_eq!(mode(&target), mode(&plain));
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    Set::from_iter([2]).save(&link).unwrap();
    assert_eq!(mode(&target), 0o640);
    assert!(link.is_symlink() && Set::load(&target).unwrap().contains(2));
}

#[test]
#[cfg(target_os = "linux")]
fn a_pipe_is_written_and_not_replaced() {
    use std::io::Read;
    use std::os::fd::AsRawFd;
    let (set, (mut reader, writer)) = (Set::from_iter([5]), io::pipe().unwrap());
    set.save(format!("/proc/self/fd/{}", writer.as_raw_fd())).unwrap();
    let mut file = vec![0; set.file_len() as usize];
    reader.read_exact(&mut file).unwrap();
    assert_eq!(file, set.to_bytes());
}
