//! Reading NLTK's probabilistic grammars.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| sentential_fuzz::check_reading("pcfg", text));
