//! The frame of a file, and opening in place.

use crate::{LAYOUTS, rng};
use rand::RngExt;
use succinct_dict::{
    FileError, Header, KeyType, Kind, Map, Set, Stored, WideMap, WideSet, update_checksum,
};

fn refusal(file: &[u8]) -> String {
    Set::from_bytes(file).unwrap_err().to_string()
}

/// CRC-32 as zlib has it, a bit at a time.
fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xedb8_8320 } else { 0 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

#[test]
fn the_frame_is_as_documented() {
    let (set, mut file) = (Set::from_iter([10, 20, 30]), Vec::new());
    set.write_tagged(&mut file, 0x1234).unwrap();
    let (covered, checksum) = file.split_last_chunk().unwrap();
    assert_eq!(covered[..8], *b"\x89SDC\x02\x10\x34\x12");
    assert_eq!(u32::from_le_bytes(*checksum), crc32(covered));
    assert_eq!(file.len() as u64 * 8, set.stats().bits + 96);

    let header = Header::read(&file[..12]).unwrap();
    assert_eq!((header.version, header.kind, header.tag), (2, Kind::Set(KeyType::U64), 0x1234));
    assert_eq!(Set::from_bytes(file).unwrap(), set);
}

#[test]
fn other_files_say_what_they_are() {
    let changed = |index: usize, byte| {
        let mut file = Set::from_iter([7]).to_bytes();
        file[index] = byte;
        update_checksum(&mut file);
        refusal(&file)
    };
    assert_eq!(refusal(b"10\n20\n30\n40\n50\n"), "not a succinct-dict file");
    assert_eq!(refusal(b""), "the file is cut short: it has only 0 bytes");
    assert_eq!(
        changed(4, 3),
        "the file has the newer format version 3, and this release reads up to version 2"
    );
    assert_eq!(changed(5, 0x77), "the file holds an unknown kind of structure, 0x77");
    assert_eq!(
        refusal(&Map::default().to_bytes()),
        "the file holds a map from u64 keys to u64 values, not a set of u64 keys"
    );
    assert!(matches!(Set::load("no/such/file"), Err(FileError::Io(_))));

    let digests = WideMap::from_iter([([1; 20], [2; 3])]).to_bytes();
    let wrong_key = WideMap::<[u8; 32], [u8; 3], _>::from_bytes(&digests).unwrap_err();
    assert_eq!(wrong_key.to_string(), "the file's byte strings are 20 bytes long, not 32");
    let wrong_value = WideMap::<[u8; 20], [u8; 4], _>::from_bytes(&digests);
    assert!(matches!(wrong_value, Err(FileError::WrongLength { expected: 4, found: 3, .. })));
    assert!(matches!(WideSet::<u128, _>::from_bytes(&digests), Err(FileError::WrongKind { .. })));
}

#[test]
fn a_newer_version_is_named_whatever_follows_it() {
    assert!(matches!(
        Set::from_bytes(b"\x89SDC\x09"),
        Err(FileError::NewerVersion { version: 9, .. })
    ));
}

#[test]
fn labels_and_byte_values_are_borrowed_from_the_file() {
    let file = Map::builder().labels(["yes", "no"]).build([(4, 1)]).unwrap().to_bytes();
    let map = Map::from_bytes(&file[..]).unwrap();
    assert!(file.as_ptr_range().contains(&map.get_label(4).unwrap().as_ptr()));

    let file = WideMap::from_iter([(4u64, *b"four")]).to_bytes();
    let map = WideMap::<u64, [u8; 4], _>::from_bytes(&file[..]).unwrap();
    assert!(file.as_ptr_range().contains(&map.get(4).unwrap().as_ptr()));
}

/// Linux says how much of a mapping is resident. It maps some neighbours of each page that is read,
/// so the file is written in small pieces, which keeps them few.
#[test]
#[cfg(target_os = "linux")]
fn the_fast_open_of_a_mapped_file_touches_few_pages() {
    use std::io::Write;
    let resident_kib = |mapped: &[u8]| -> usize {
        let all = std::fs::read_to_string("/proc/self/smaps").unwrap();
        let start = format!("{:08x}-", mapped.as_ptr() as usize);
        let mut lines = all.lines().skip_while(|line| !line.starts_with(&start));
        let rss = lines.find_map(|line| line.strip_prefix("Rss:")).unwrap();
        rss.trim_end_matches("kB").trim().parse().unwrap()
    };
    let mut rng = rng(0);
    let keys: Vec<u64> = (0..200_000).map(|_| rng.random()).collect();
    for layout in LAYOUTS {
        let bytes = Set::builder().layout(layout).build(keys.iter().copied()).unwrap().to_bytes();
        let mut file = tempfile::tempfile().unwrap();
        bytes.chunks(4096).for_each(|page| file.write_all(page).unwrap());
        #[allow(unsafe_code)]
        // SAFETY: the file has no name, so nothing else can change it.
        let mapped = unsafe { memmap2::Mmap::map(&file) }.unwrap();

        let set = Set::from_bytes_unverified(&mapped[..]).unwrap();
        let after_fast_open = resident_kib(&mapped);
        assert!(set.contains(keys[7]) && Set::from_bytes(&mapped[..]).is_ok());
        assert!(after_fast_open * 4 <= resident_kib(&mapped), "{layout}: {after_fast_open} KiB");
    }
}
