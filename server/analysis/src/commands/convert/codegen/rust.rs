//! A parser in Rust.

use super::program::{Branch, Function, Lookahead, Program, Statement, indented};

fn pattern(lookahead: &Lookahead) -> Option<String> {
    let texts = lookahead.texts.iter().map(|text| format!("Some({text:?})"));
    let all: Vec<String> = texts.chain(lookahead.end.then(|| "None".to_owned())).collect();
    (!all.is_empty()).then(|| all.join(" | "))
}

fn range_test(lookahead: &Lookahead) -> Option<String> {
    (!lookahead.ranges.is_empty()).then(|| format!("self.within(&{:?})", lookahead.ranges))
}

fn test(lookahead: &Lookahead) -> String {
    let matches = pattern(lookahead).map(|pattern| format!("matches!(self.peek(), {pattern})"));
    matches.into_iter().chain(range_test(lookahead)).collect::<Vec<_>>().join(" || ")
}

/// The last line says what comes next: the rule that the branch ends with, if any.
fn statements(program: &Program, function: &Function, branch: &Branch) -> Vec<String> {
    let name = |index: usize| &program.functions[index].name;
    let (before, last) = match branch.statements.split_last() {
        _ if branch.repeats => (&branch.statements[..], Some(&function.name)),
        Some((&Statement::Call(index), before)) => (before, Some(name(index))),
        _ => (&branch.statements[..], None),
    };
    let statement = |statement: &Statement| match statement {
        Statement::Expect(lookahead) => {
            format!("self.take({}, {:?})?;", test(lookahead), lookahead.description)
        }
        &Statement::Call(index) => format!("self.call(Self::{})?;", name(index)),
    };
    let next = last.map_or("Done".to_owned(), |name| format!("Then(Self::{name})"));
    before.iter().map(statement).chain([format!("Ok(Next::{next})")]).collect()
}

fn choice(program: &Program, function: &Function) -> Vec<String> {
    let mut arms = Vec::new();
    for branch in &function.branches {
        let lookahead = &branch.lookahead;
        let guard = match pattern(lookahead) {
            Some(pattern) if lookahead.ranges.is_empty() => pattern,
            _ => format!("_ if {}", test(lookahead)),
        };
        match &statements(program, function, branch)[..] {
            [only] => arms.push(format!("{guard} => {only},")),
            all => {
                arms.push(format!("{guard} => {{"));
                arms.extend(indented(all.to_vec()));
                arms.push("}".to_owned());
            }
        }
    }
    arms.push(format!("_ => Err(self.error({:?})),", function.expected));
    [vec!["match self.peek() {".to_owned()], indented(arms), vec!["}".to_owned()]].concat()
}

fn function(program: &Program, function: &Function) -> String {
    let mut lines =
        Vec::from_iter(function.node.iter().map(|node| format!("self.open({node:?});")));
    lines.extend(match &function.branches[..] {
        [only] => statements(program, function, only),
        _ => choice(program, function),
    });
    let body: String = lines.iter().map(|line| format!("        {line}\n")).collect();
    format!(
        "\n    // {}\n    fn {}(&mut self) -> Result<Next<Self>, String> {{\n{body}    }}\n",
        function.comment, function.name
    )
}

pub(crate) fn print(program: &Program) -> String {
    include_str!("rust.txt")
        .replace("@START@", &program.functions[0].name)
        .replace(
            "@TOKENS@",
            if program.characters {
                "line.split_inclusive(|_| true)"
            } else {
                "line.split_whitespace()"
            },
        )
        .replace(
            "@RULES@\n",
            &program.functions.iter().map(|each| function(program, each)).collect::<String>(),
        )
}
