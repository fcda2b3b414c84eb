#![no_main]

use sdict_fuzz::{opener, write_seeds};

libfuzzer_sys::fuzz_target!(init: write_seeds("opener", opener::seeds), |data: &[u8]| opener::run(data));
