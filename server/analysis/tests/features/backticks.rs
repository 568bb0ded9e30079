//! A user's backtick is text, in every view.

use sentential_analysis::{Document, Format, Medium, Request, Settings, View, show_view};

/// Every view of the text that there is, with `¤` replaced by the sign.
fn pages(extension: &str, text: &str, sentence: &str, sign: &str) -> Vec<String> {
    let format = Format::of_extension(extension).unwrap();
    let document = Document::parse(&text.replace('¤', sign), format, Settings::default());
    let sentence = Some(sentence.replace('¤', sign));
    let request = Request { sentence, steps: true, ..Request::default() };
    let shown = View::ALL.iter().filter_map(|entry| show_view(&document, entry.0, &request).ok());
    shown.map(|page| page.render(Medium::Html).unwrap()).collect()
}

#[test]
fn it_is_shown_as_any_other_sign_is() {
    let cases = [
        (
            "bnf",
            "S -> A | B | S \"¤¤\"\nA -> \"¤\" \"x\" \"¤\"\nB -> \"¤\" \"x\" \"¤\"\nU -> \"¤ \"\n",
            "¤ x ¤",
        ),
        ("automaton", "%start p\n%final q\nδ(p, \"¤\") = {p, q}\nδ(q, x) = q\n", "¤ ¤ x"),
    ];
    for (extension, text, sentence) in cases {
        // `@` too sorts between the quotes and the small letters.
        let expected: Vec<String> = pages(extension, text, sentence, "@")
            .iter()
            .map(|page| page.replace('@', "`"))
            .collect();
        assert!(expected.len() > 8 && expected.iter().any(|page| page.contains("<code>` ")));
        for (page, expected) in pages(extension, text, sentence, "`").iter().zip(&expected) {
            assert_eq!(page, expected);
        }
    }
}
