use succinct_dict::{Sequence, Stored};

use super::{LAYOUTS, Shell};
use crate::reader::gzip;

#[test]
fn every_command_in_every_layout() {
    let shell = Shell::new();
    let mut rare = vec![b'a'; 100_000];
    rare[77] = b'b';
    let inputs =
        [b"\xef\xbb\xbfabra\r\ncadabra".repeat(50), (0..=255).collect(), rare, vec![0; 99]];
    for layout in LAYOUTS {
        for bytes in &inputs {
            let (flags, len) = (format!("--sequence --layout {layout}"), bytes.len());
            assert_eq!(shell.build(bytes, &flags), shell.build(gzip(bytes), &flags));
            assert_eq!(&shell.bytes("dump d", ""), bytes);
            assert_eq!(
                shell.text(&format!("get d 77 {len}")),
                format!("77\tyes\t{}\n{len}\tno\n", bytes[77])
            );
            let info = shell.info();
            assert_eq!((&info["kind"], &info["len"]), (&"sequence".into(), &len.into()));
            shell.text("check d");
        }
        shell.build("", &format!("--sequence --layout {layout}"));
        assert_eq!((shell.text("dump d"), shell.text("get d 0")), ("".into(), "0\tno\n".into()));
    }
    shell.fails("hash d 0", "", 1, &["sequence"]);
}

#[test]
fn symbols_from_the_library_may_need_more_than_a_byte() {
    let shell = Shell::new();
    shell.write("d", Sequence::builder().build([7, 256]).unwrap().to_bytes());
    shell.fails("dump d", "", 1, &["--format u32"]);
    assert_eq!(shell.bytes("dump d --format u32", ""), [7, 0, 0, 0, 0, 1, 0, 0]);
}
