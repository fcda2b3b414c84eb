#![no_main]

use sdict_fuzz::{reader, write_seeds};

libfuzzer_sys::fuzz_target!(init: write_seeds("reader", reader::seeds), |data: &[u8]| reader::run(data));
