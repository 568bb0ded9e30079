//! Reading ANTLR files.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| sentential_fuzz::check_reading("g4", text));
