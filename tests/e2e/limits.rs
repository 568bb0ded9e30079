//! Files far beyond what anyone writes, under caps on memory and processor time that only a runaway meets.

use std::process::Command;

fn run(name: &str, text: String, arguments: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let script = format!("ulimit -v 6000000; ulimit -t 300; exec \"$0\" {arguments} {name}");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_sentential")])
        .current_dir(&folder)
        .output()
        .unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.code().is_some_and(|code| code <= 3), "{:?} {said:.300}", output.status);
    said
}

fn check(name: &str, text: String) -> String {
    run(name, text, "check --format json")
}

#[test]
fn deep_nesting() {
    let nested = |inner: &str| format!("{}{inner}{}\n", "(".repeat(200_000), ")".repeat(200_000));
    assert!(check("a.ebnf", format!("s ::= {}", nested("\"a\"*"))).contains("limit-exceeded"));
    let options = nested("\"a\"").replace('(', "[").replace(')', "]");
    assert!(check("a.ebnf", format!("s ::= {options}")).contains("nested deeper"));
    assert!(check("a.rx", nested("a")).contains("limit-exceeded"));
}

#[test]
fn a_long_chain() {
    let rules: String = (0..100_000).map(|n| format!("N{n} -> N{} 'a'\n", n + 1)).collect();
    let text = rules + "N100000 -> 'b'\n";
    assert!(check("a.cfg", text.clone()).contains("type 3"));
    assert!(run("a.cfg", text.clone(), "convert --to pda").contains("N100000"));
    assert!(run("a.cfg", text, "compare a.cfg").starts_with("equal"));
}

#[test]
fn a_long_chain_of_definitions() {
    let definitions: String = (0..20_000).map(|n| format!("d{} = {{d{n}}}b\n", n + 1)).collect();
    assert!(
        run("a.rx", format!("d0  =  a\n{definitions}"), "fmt --check").contains("would change")
    );
}

#[test]
fn pictures_of_large_automata() {
    let body: String = (0..20_000).map(|n| format!(" 'w{n}'")).collect();
    assert!(run("a.cfg", format!("S ->{body}"), "show lr-automaton").contains("'w99' …"));
    let ring: String =
        (0..20_000).map(|n| format!("N{n} -> N{} 'a' | 'b'\n", (n + 1) % 20_000)).collect();
    assert!(run("a.cfg", ring, "show lr-automaton").contains("! "));
    let moves: String = (0..2000).map(|n| format!("δ(q{n}, w{n}) = q{}\n", n + 1)).collect();
    let said = run("a.automaton", format!("%start q0\n%final q2000\n{moves}"), "show diagram");
    assert!(said.contains("the first 100 of 2,001 states"));
}

#[test]
fn many_nullable_symbols() {
    let body: String = (0..60).map(|n| format!(" A{n}")).collect();
    let text =
        (0..60).fold(format!("S ->{body}\n"), |text, n| text + &format!("A{n} -> 'a{n}' | ε\n"));
    assert!(run("a.cfg", text.clone(), "rewrite cnf").contains("'a59'"));
    assert!(run("a.cfg", text, "rewrite cnf --method textbook").contains("too large"));
}

#[test]
fn an_astronomical_shortest_sentence() {
    let rules: String = (0..80).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    assert!(
        check("a.cfg", rules + "N80 -> 'a' | X\nX -> 'a'\n")
            .contains("beyond the limit of 200,000 nodes")
    );
}

#[test]
fn one_long_line() {
    assert!(
        check(
            "a.cfg",
            format!("S -> {}\n", "'a_rather_long_terminal_of_forty_letters' ".repeat(250_000))
        )
        .contains("type 3")
    );
    for (name, start, part) in [
        ("a.cfg", "S -> ", "a "),
        ("a.cfg", "S -> ", "ab"),
        ("a.ebnf", "s ::= ", "s*"),
        ("a.rx", "", "a|"),
        ("a.automaton", "", "q "),
    ] {
        let said = check(name, start.to_owned() + &part.repeat(5_000_000));
        assert!(said.contains("than the limit of 2,000,000"), "{name} {part}");
    }
}

#[test]
fn a_line_that_opens_and_never_closes() {
    for (name, opener) in [("a.cfg", "[^"), ("a.cfg", "„"), ("a.rx", "["), ("a.automaton", "\"\\")]
    {
        let said = check(name, format!("S -> a {}\n", opener.repeat(200_000)));
        assert!(said.contains("that it does not close"), "{name} {opener}");
    }
    assert!(check("a.cfg", format!("S -> a {}\n", "/* ".repeat(100_000))).contains("with no `*/`"));
}

#[test]
fn comment_marks_do_not_make_one_line_of_many() {
    let remarks = format!("# {}\n", "+".repeat(1000)).repeat(2100);
    let rules: String = (0..900).map(|n| format!("N{n} -> a (* N{}\n", n + 1)).collect();
    for between in [format!("{remarks}N0 -> N900\n"), rules] {
        let said = check("a.cfg", format!("S -> '/*' N0\n{between}N900 -> '*/'\n"));
        assert!(said.contains("type 3") && !said.contains("limit-exceeded"));
    }
}

#[test]
fn large_automata() {
    for expression in ["(a|b)*a(a|b){60}", "((a{1000}){1000}){1000}"] {
        assert!(check("a.rx", expression.to_owned()).contains("limit-exceeded"));
        assert!(run("a.rx", expression.to_owned(), "info --only sets").contains("FIRST"));
    }
}

#[test]
fn a_deep_jflap_file() {
    let level = "<a b='/>'><!-- </a> -->";
    assert!(check("a.jff", level.repeat(50_000)).contains("nested deeper than the limit"));
}

#[test]
fn a_count_of_trees_with_a_trillion_digits() {
    let rules: String = (0..42).map(|n| format!("N{n} -> N{0} N{0}\n", n + 1)).collect();
    let text = format!("%accept ε\n{rules}N42 -> X | ε\nX -> ε\n");
    assert!(!check("a.bnf", text).contains("failed-claim"));
}

#[test]
fn a_state_with_millions_of_conflicts() {
    let rules: String = (0..8000).map(|n| format!("S -> A{n}\nA{n} -> 'a'\n")).collect();
    assert!(check("a.bnf", format!("%require lalr1\n{rules}")).contains("lr-conflict"));
}

#[test]
fn many_large_counts() {
    assert!(
        check("a.ebnf", format!("s ::= {}", "\"a\"{0,9999} ".repeat(400)))
            .contains("limit-exceeded")
    );
}

#[test]
fn a_long_row_of_classes() {
    assert!(run("a.rx", "[a-z]{60}".to_owned(), "words --max-length 60").contains("budget ended"));
}

#[test]
fn more_definitions_than_are_checked() {
    let definitions: String = (0..210).map(|n| format!("d{n} = x{n}\n")).collect();
    assert!(check("a.rx", format!("%require unambiguous\n{definitions}")).contains("only 200"));
}

#[test]
fn a_flood_of_syntax_errors() {
    let said = check("a.automaton", "δ(q0, a) =\n".repeat(6000));
    assert!(said.matches("syntax-error").count() == 5000 && said.contains("limit-exceeded"));
}

#[test]
fn thousands_of_classes_that_overlap() {
    let class = |n: u32| format!("[\\u{:04X}-\\u{:04X}]", 256 + n, 2560 + n);
    let classes = (0..10_000).map(class).collect::<Vec<_>>().join("|");
    for (name, start) in [("a.ebnf", "s ::= "), ("a.rx", "")] {
        assert!(check(name, format!("{start}{classes}")).contains("cut one another"));
    }
}

#[test]
fn an_allow_for_each_of_many_findings() {
    let each = |line: fn(u32) -> String| (0..20_000).map(line).collect::<String>();
    let allows = each(|n| format!("%allow unreachable-nonterminal N{n}\n"));
    let said = check("a.cfg", format!("{allows}S -> 'a'\n{}", each(|n| format!("N{n} -> 'a'\n"))));
    assert!(said.contains("hierarchy-level") && !said.contains("unreachable"));
}

#[test]
fn too_many_operators() {
    let rules: String =
        (0..40_000).map(|n| format!("n{n} ::= 'a'* ('b' | n{})?\n", n + 1)).collect();
    let row = format!("grammar a; s : {};", "'a'? ".repeat(150_000));
    for said in [check("a.ebnf", rules), check("a.g4", row)] {
        assert!(said.contains("choices in brackets than the limit of 100,000"));
    }
}

#[test]
fn a_complement_with_millions_of_moves() {
    let chain: String = (0..1500).map(|n| format!("N{n} -> 'w{n}' N{}\n", n + 1)).collect();
    assert!(
        run("a.cfg", chain + "N1500 -> 'x'\n", "combine complement").contains("limit of 200,000")
    );
}
