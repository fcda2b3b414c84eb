use std::io::Read;
use std::process::Stdio;

use succinct_dict::update_checksum;

use super::{LAYOUTS, Shell, lines, random_keys};

#[test]
fn bad_usage_is_status_2() {
    let shell = Shell::new();
    for words in ["", "frobnicate", "build in", "get", "get -", "build - -o d --layout tiny"] {
        shell.fails(words, "", 2, &["--help"]);
    }
    for flags in
        ["--universe many", "--cell-keys 1", "--key 0", "--sequence --universe 5", "--threads 0"]
    {
        shell.fails(&format!("build - -o d {flags}"), "", 2, &[flags.split(' ').next().unwrap()]);
    }
}

#[test]
fn a_failed_build_leaves_the_old_file() {
    let shell = Shell::new();
    let old = shell.build("1\n", "");
    shell.fails("build - -o d", "1\n2\nthree\n", 1, &["line 3", "three"]);
    shell.fails("build - -o d --universe 10", "1\n10\n", 1, &["line 2", "key 10", "universe 10"]);
    shell.fails("build missing.txt -o d", "", 1, &["missing.txt"]);
    shell.fails("build d -o ./d", "", 1, &["both the input and the output"]);
    shell.fails("build - -o nowhere/d", "1", 1, &["nowhere/d", "directory"]);
    assert_eq!(shell.read("d"), old);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_halfway_leaves_the_old_file() {
    let shell = Shell::new();
    let old = shell.build("1\n", "");
    shell.write("keys", lines(random_keys(5000, 64)));
    let script = "trap '' XFSZ; ulimit -f 4; exec \"$0\" build keys -o d";
    let mut command = std::process::Command::new("sh");
    let output = command
        .current_dir(&shell.0)
        .args(["-c", script, env!("CARGO_BIN_EXE_sdict")])
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write d"));
    assert_eq!(shell.read("d"), old);
    assert_eq!(shell.path("").read_dir().unwrap().count(), ["d", "keys", "stdin"].len());
}

#[test]
fn damaged_and_foreign_files_are_named_as_such() {
    let shell = Shell::new();
    let file = shell.build(lines(random_keys(1000, 32)), "");
    let mut flipped = file.clone();
    *flipped.last_mut().unwrap() ^= 1;
    shell.write("flipped", flipped);
    shell.write("cut", &file[..file.len() / 2]);
    shell.write("text", "this is no dictionary at all\n");
    shell.write("empty", "");
    for command in ["get", "hash", "dump", "info", "check"] {
        shell.fails(&format!("{command} flipped"), "", 1, &["flipped", "checksum"]);
        for name in ["cut", "text", "empty", "missing"] {
            shell.fails(&format!("{command} {name}"), "", 1, &[name]);
        }
    }
    assert_eq!(shell.text("dump flipped --no-verify"), shell.text("dump d"));
    shell.fails("info -", b"\x89SDC\x03", 1, &["newer format version 3"]);
}

#[test]
fn damage_at_any_byte_is_an_error_and_never_a_crash() {
    let shell = Shell::new();
    for layout in LAYOUTS {
        let file = shell.build("10,a\n20,b\n", &format!("--layout {layout}"));
        for at in 0..file.len() {
            let mut damaged = file.clone();
            damaged[at] ^= 1 << (at % 8);
            shell.fails("get - 10", &damaged, 1, &["standard input"]);
            shell.fails("get - 10", &file[..at], 1, &["standard input"]);
            update_checksum(&mut damaged);
            let outcome = shell.run("get - 10 11", damaged);
            assert!(matches!(outcome.status, Some(0 | 1)), "byte {at}: {}", outcome.errors);
        }
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let shell = Shell::new();
    shell.build(lines(0..100_000), "");
    for words in ["dump d", "dump d --format u64", "get d"] {
        let mut command = shell.command(words);
        command.stdin(std::fs::File::open(shell.path("stdin")).unwrap());
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 2]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]), "{words}");
    }
}
