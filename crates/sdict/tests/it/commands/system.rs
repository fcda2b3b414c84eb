//! Descriptors, limits, owners and signals.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use super::Shell;

const NOBODY: u32 = 65_534;

/// Runs `script`, in which `"$0"` is sdict.
fn sh(shell: &Shell, script: &str) -> Output {
    let mut command = Command::new("sh");
    command
        .current_dir(&shell.0)
        .args(["-c", script, env!("CARGO_BIN_EXE_sdict")])
        .output()
        .unwrap()
}

fn errors(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into()
}

#[test]
fn descriptors_are_written_as_the_shell_opened_them() {
    let shell = Shell::new();
    let file = shell.build("5\n", "");
    shell.write("keys", "5\n");
    for output in
        ["/dev/fd/1", "/dev/stdout", "/proc/self/fd/1", "/dev/fd/3 3>&1", "/dev/stderr 2>&1 >log"]
    {
        assert_eq!(sh(&shell, &format!("\"$0\" build keys -o {output}")).stdout, file, "{output}");
    }
    shell.write("log", "earlier\n");
    sh(&shell, "\"$0\" dump d -o /dev/fd/3 3>>log; \"$0\" dump d -o /dev/fd/1 >>log");
    assert_eq!(shell.read("log"), b"earlier\n5\n5\n");
    shell.fails("dump d -o /dev/fd/99", "", 1, &["cannot write /dev/fd/99"]);
}

#[test]
fn rows_for_a_device_are_spooled_in_the_temporary_directory() {
    let shell = Shell::new();
    // Enough to need the disk.
    shell.write("pairs", format!("1..400000,{}\n", u64::MAX));
    let output = sh(&shell, "TMPDIR=missing \"$0\" build pairs -o /dev/null");
    assert!(errors(&output).contains("temporary file in \"missing\""), "{output:?}");
}

#[test]
fn an_unwritable_directory_is_reported_before_the_input_is_read() {
    let shell = Shell::new();
    let mut command = shell.command("build - -o /proc/d");
    let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open_input = child.stdin.take();
    assert!(errors(&child.wait_with_output().unwrap()).contains("cannot write /proc/d"));
}

#[test]
fn a_rebuilt_file_keeps_its_owner() {
    let shell = Shell::new();
    shell.build("1\n", "");
    // Only root may give a file away. For others it stays their own.
    let _ = chown(shell.path("d"), Some(NOBODY), Some(NOBODY));
    fs::set_permissions(shell.path("d"), fs::Permissions::from_mode(0o640)).unwrap();
    let about = || {
        fs::metadata(shell.path("d")).map(|about| (about.uid(), about.gid(), about.mode())).unwrap()
    };
    let before = about();
    shell.build("2\n", "");
    assert_eq!(about(), before);
}

#[test]
fn ctrl_c_leaves_no_temporary_file() {
    let shell = Shell::new();
    shell.build("0..99999999999\n", "");
    let files = || shell.path("").read_dir().unwrap().count();
    let before = files();
    let mut child = shell.command("dump d -o out").spawn().unwrap();
    while files() == before {
        std::thread::sleep(Duration::from_millis(2));
    }
    // A test that runs in the background has Ctrl-C's own signal ignored.
    sh(&shell, &format!("kill -TERM {}", child.id()));
    assert_eq!((child.wait().unwrap().signal(), files()), (Some(libc::SIGTERM), before));
}

#[test]
fn a_build_needs_no_thread_of_its_own() {
    let shell = Shell::new();
    let file = shell.build("3\n1\n2\n", "--threads 1000000");
    // No stack so large can be had.
    let mut command = shell.command("build stdin -o e --threads 2");
    let output = command.env("RUST_MIN_STACK", (1u64 << 62).to_string()).output().unwrap();
    assert!(errors(&output).contains("using 1 of 2 threads"), "{}", errors(&output));
    assert_eq!(shell.read("e"), file);
}

#[test]
fn running_out_of_memory_is_a_message() {
    let shell = Shell::new();
    let output = sh(&shell, "ulimit -v 100000; exec \"$0\" build --sequence /dev/zero -o d");
    assert!(
        output.status.code() == Some(1) && errors(&output).contains("out of memory"),
        "{output:?}"
    );
}

#[test]
fn a_limit_on_memory_sends_the_sort_to_disk() {
    let shell = Shell::new();
    // In memory these rows would take 48 MB, and they ascend only within each range.
    shell.write("pairs", "500000..1499999,1\n0..499999,2\n");
    let output = sh(&shell, "ulimit -v 60000; exec \"$0\" build pairs -o d --value-coding array");
    assert!(output.status.success(), "{output:?}");
    assert_eq!(shell.text("get d 7 1499999"), "7\tyes\t2\n1499999\tyes\t1\n");
}
