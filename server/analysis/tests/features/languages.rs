//! Comparing, converting and showing, over random files.

use fastrand::Rng;
use sentential_analysis as analysis;
use sentential_analysis::Approach;
use sentential_analysis::FileKind;
use sentential_analysis::Stage;
use sentential_analysis::{
    Detail, Document, Format, Medium, Request, Settings, Span, Target, View, Wanted,
};
use sentential_analysis::{Form, Method};

fn read(text: &str) -> Document {
    Document::parse(text, Format::fallback(), Settings::default())
}

/// Each alternative has a keyword of its own, so that losing one changes the language.
fn keyworded(rng: &mut Rng, rules: usize) -> Vec<Vec<String>> {
    let rule = |n: usize| {
        let next = if n + 1 < rules { format!("N{}", n + 1) } else { String::new() };
        let below = |rng: &mut Rng| format!("N{}", (2 * n + rng.usize(1..3)).min(rules - 1));
        vec![
            format!("'x{n}'"),
            format!("'p{n}' {next}"),
            format!("'l{n}' {} {} 'r'", below(rng), below(rng)),
            format!("'q{n}' N{} 'r'", rng.usize(..rules)),
        ]
    };
    (0..rules).map(rule).collect()
}

fn written(rules: &[Vec<String>]) -> Document {
    read(
        &rules
            .iter()
            .enumerate()
            .map(|(n, bodies)| format!("N{n} -> {}\n", bodies.join(" | ")))
            .collect::<String>(),
    )
}

#[test]
fn a_planted_difference_is_found_in_a_large_grammar() {
    for seed in 0..6 {
        let rng = &mut Rng::with_seed(seed);
        let mut rules = keyworded(rng, 300);
        let original = written(&rules);
        let rule = &mut rules[rng.usize(150..300)];
        let at = rng.usize(1..4);
        match seed % 3 {
            0 => _ = rule.remove(at),
            1 => rule[at] += " 'r'",
            _ => rule.push(format!("{} 'r' 'r'", rule[at])),
        }
        assert_eq!(
            analysis::compare_files(&original, &written(&rules), None).unwrap().is_equal(),
            Some(false),
            "{seed}"
        );
    }
}

#[test]
fn a_chomsky_form_that_shares_its_copies_has_the_same_sentences() {
    for seed in 0..20 {
        let rng = &mut Rng::with_seed(seed);
        let mut text = "S -> U0 U1 | U2 S U3\n".to_owned();
        for n in 0..4 {
            let words: Vec<String> = (0..20).map(|i| format!("'w{}'", 15 * n + i)).collect();
            text += &format!(
                "W{n} -> {}\nU{n} -> W{} | W{} | W{n} U{}\n",
                words.join(" | "),
                rng.usize(..4),
                rng.usize(..4),
                rng.usize(..4)
            );
        }
        let original = read(&text);
        let first = || Wanted::First { most: None, longest: Some(2) };
        let result = read(
            analysis::rewrite_to(&original, Form::named("cnf").unwrap()).unwrap().result.text(),
        );
        let sorted = |document: &Document| {
            analysis::list_words(document, first())
                .unwrap()
                .text()
                .lines()
                .map(str::to_owned)
                .collect::<std::collections::BTreeSet<_>>()
        };
        assert_eq!(sorted(&original), sorted(&result));
        for (from, to) in [(&original, &result), (&result, &original)] {
            let mut trial = analysis::Trial::new(to).unwrap();
            for sentence in analysis::list_words(from, Wanted::Random { count: 20, seed })
                .unwrap()
                .text()
                .lines()
            {
                assert_eq!(
                    trial.run(sentence, Detail::default()).accepted,
                    Some(true),
                    "{text}{sentence}"
                );
            }
        }
    }
}

#[test]
fn a_terminal_stays_text_in_every_format() {
    let document = read("S -> S '</script>' S | '|' | \"\\\\\" | '\"' | '&{$_%#' | '`'\n");
    let request = Request { sentence: Some("| </script> |".to_owned()), ..Request::default() };
    let mut pictures = 0;
    for page in
        View::ALL.iter().filter_map(|entry| analysis::show_view(&document, entry.0, &request).ok())
    {
        assert!(!page.render(Medium::Html).unwrap().contains("</script>"));
        assert!(
            !page
                .render(Medium::Latex)
                .unwrap()
                .lines()
                .any(|line| line.contains(" & ") && line.contains("&{$_%#"))
        );
        let markdown = page.render(Medium::Markdown).unwrap();
        for table in markdown.split("\n\n").filter(|block| block.starts_with('|')) {
            let bars: Vec<usize> = table
                .lines()
                .map(|row| row.replace("\\\\", "").replace("\\|", "").matches('|').count())
                .collect();
            assert!(bars.iter().all(|&count| count == bars[0]), "{table}");
        }
        if let Ok(svg) = page.render(Medium::Svg) {
            assert!(roxmltree::Document::parse(&svg).is_ok(), "{svg}");
            pictures += 1;
        }
    }
    assert!(pictures >= 5, "{pictures}");
}

const EXPRESSIONS: &str = "a b ( ) ( ) | * + ? [a-c] [^ ] {2} {1,3} { } . \\ \\d ε ∅ ~ & ^ \" x= y= {x} <y> \n \n é # %start %equal %accept %reject %variables %alphabet %notation textbook x y";
const MOVES: &str = "δ(p,a)=q\n δ(q,b)={p,q}\n δ(q,ε)=p\n δ(p,a,Z)=(q,AZ)\n δ(q,ε,A)=(q,ε)\n δ(p,a)=(q,X,R)\n δ(q,_)=(p,a,L)\n %final\tq\n %start\tp\n %bottom\tZ\n %accept\tab\n %acceptance\tempty-stack\n \ta\tb\n →p\tq\tp\n *q\t{p,q}\t-\n";

fn exercise(document: &Document) {
    let text = document.text();
    let diagnostics = analysis::find_diagnostics(document, Stage::Quick);
    assert!(diagnostics.iter().all(|found| text.get(found.span.range()).is_some()));
    assert!(analysis::colours_of(document).windows(2).all(|pair| pair[0].0.end <= pair[1].0.start));
    for at in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
        assert!(
            analysis::hover_at(document, at)
                .is_none_or(|hover| text.get(hover.span.range()).is_some())
        );
        assert!(analysis::completions_at(document, at).0.touches(at));
        _ = (
            analysis::rename_at(document, at, "z"),
            analysis::list_actions(document, Span::at(at), &diagnostics),
        );
    }
    let request = Request { sentence: Some("ab".to_owned()), steps: true, ..Request::default() };
    _ = analysis::preview_of(document, &request, None);
    _ = analysis::format_file(document);
    for view in [View::Pumping, View::Run, View::NerodeClasses, View::Closures] {
        _ = analysis::show_view(document, view, &request);
    }
    _ = analysis::show_view(document, View::Pumping, &Request { length: Some(2), ..request });
    for (approach, _) in Approach::ALL {
        let convert = |target| {
            analysis::convert_to(document, target, approach, Some(&mut Default::default()))
        };
        _ = Target::ALL.map(|entry| convert(entry.0));
    }
    _ = Method::ALL.map(|entry| analysis::trace_parser(document, entry.0, "ab"));
}

#[test]
fn no_expression_or_machine_breaks_any_answer() {
    for seed in 0..700 {
        let rng = &mut Rng::with_seed(seed);
        let (bits, format) = [
            (EXPRESSIONS, Format::ours(FileKind::Regular)),
            (MOVES, Format::ours(FileKind::Machine)),
        ][seed as usize % 2];
        let bits: Vec<&str> = bits.split(' ').collect();
        let gap = |rng: &mut Rng| {
            if format == Format::ours(FileKind::Regular) && rng.bool() { " " } else { "" }
        };
        let mut text: Vec<char> = (0..rng.usize(1..8))
            .map(|_| bits[rng.usize(..bits.len())].to_owned() + gap(rng))
            .collect::<String>()
            .chars()
            .collect();
        if rng.bool() {
            text.remove(rng.usize(..text.len()));
        }
        let text = String::from_iter(text);
        let outcome = std::panic::catch_unwind(|| {
            exercise(&Document::parse(&text, format, Settings::default()))
        });
        assert!(outcome.is_ok(), "{format:?} {text:?}");
    }
}

#[test]
fn moves_that_share_their_text_have_no_colours_that_overlap() {
    let format = analysis::Format::of_extension("automaton").unwrap();
    let text = "δ = {((p, a), q), ((q, b), p)}\nF = {q}\n";
    exercise(&Document::parse(text, format, Settings::default()));
}
