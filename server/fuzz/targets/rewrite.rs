//! A rewrite never fails its own checks, and its result is in the form.
#![no_main]

use sentential_analysis as analysis;
use sentential_analysis::Form;
use sentential_fuzz::{document, split};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((extension, text)) = split(input) else { return };
    let before = document(extension, text);
    let form = Form::ALL[text.len() % Form::ALL.len()];
    match analysis::rewrite_by(&before, form, (text.len() / Form::ALL.len()).is_multiple_of(4)) {
        Ok(outcome) => {
            let extension = if before.is_editable() { extension } else { "bnf" };
            let text = outcome.result.text();
            // Where a notation cannot write a class, a choice in brackets stands for it, which is read back as a rule.
            let may_have_class = extension == "abnf" || before.text().contains('[');
            if may_have_class && text.contains('(') {
                return;
            }
            let again = analysis::rewrite_to(&document(extension, text), form);
            assert!(again.is_ok_and(|again| again.result.text() == text), "{}", form.name);
        }
        Err(refusal) => {
            assert!(!matches!(refusal, analysis::Refusal::Bug(_)), "{}: {refusal:?}", form.name)
        }
    }
});
