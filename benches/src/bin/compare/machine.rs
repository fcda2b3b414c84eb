//! What Linux says of the machine and of this process.

use std::fs;

/// The value of `name` in a file of `name: value` lines.
fn field(path: &str, name: &str) -> Option<String> {
    let text = fs::read_to_string(path).ok()?;
    let mut fields = text.lines().filter_map(|line| line.split_once(':'));
    fields.find(|(key, _)| key.trim() == name).map(|(_, value)| value.trim().to_owned())
}

fn bytes_field(path: &str, name: &str) -> Option<u64> {
    Some(field(path, name)?.strip_suffix(" kB")?.parse::<u64>().ok()? * 1024)
}

/// The most memory that this process has had resident, in bytes.
pub fn peak_memory() -> Option<u64> {
    bytes_field("/proc/self/status", "VmHWM")
}

/// A sentence on the hardware and the compiler, with as much as can be found out.
pub fn describe() -> String {
    let cache = |index| {
        let size =
            fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/size"));
        Some(format!("{} KiB of L{index} cache", size.ok()?.trim().strip_suffix('K')?))
    };
    let compiler = std::process::Command::new("rustc").arg("--version").output().ok();
    let facts = [
        field("/proc/cpuinfo", "model name"),
        std::thread::available_parallelism()
            .ok()
            .map(|threads| format!("{threads} hardware threads")),
        cache(2),
        cache(3),
        bytes_field("/proc/meminfo", "MemTotal")
            .map(|bytes| format!("{} GiB of memory", bytes >> 30)),
        Some(format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH)),
        compiler.map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned()),
    ];
    format!("Measured on: {}.", Vec::from_iter(facts.into_iter().flatten()).join(", "))
}
