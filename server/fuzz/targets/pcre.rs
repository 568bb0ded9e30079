//! Reading programs' expressions.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| sentential_fuzz::check_reading(
    "rx",
    &format!("%notation pcre\n{text}")
));
