//! Reading a file of any format.
#![no_main]

use sentential_fuzz::{check_reading, split};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((extension, text)) = split(input) {
        check_reading(extension, text);
    }
});
