#![no_main]

use sdict_fuzz::{builder, write_seeds};

libfuzzer_sys::fuzz_target!(init: write_seeds("builder", builder::seeds), |data: &[u8]| builder::run(data));
