//! A parser in Rust.

use super::program::{Branch, Function, Lookahead, Program, Statement, indented};

fn test(lookahead: &Lookahead) -> String {
    let texts = lookahead
        .texts
        .iter()
        .map(|text| format!("Some({text:?})"))
        .chain(lookahead.end.then(|| "None".to_owned()))
        .collect::<Vec<_>>();
    let ranges =
        lookahead.ranges.iter().map(|(low, high)| format!("self.between({low:?}, {high:?})"));
    (!texts.is_empty())
        .then(|| format!("matches!(self.peek(), {})", texts.join(" | ")))
        .into_iter()
        .chain(ranges)
        .collect::<Vec<_>>()
        .join(" || ")
}

fn function(program: &Program, function: &Function) -> String {
    let statement = |statement: &Statement| match statement {
        Statement::Expect(lookahead) => {
            format!("self.take({}, {:?})?;", test(lookahead), lookahead.description)
        }
        &Statement::Call(index) => format!("self.{}()?;", program.functions[index].name),
    };
    let statements = |branch: &Branch| branch.statements.iter().map(statement).collect::<Vec<_>>();
    let repeats = function.branches.iter().any(|branch| branch.repeats);
    let mut lines = Vec::new();
    if let [only] = &function.branches[..] {
        lines = statements(only);
    } else {
        for (i, branch) in function.branches.iter().enumerate() {
            lines.push(format!(
                "{}if {} {{",
                if i == 0 { "" } else { "} else " },
                test(&branch.lookahead)
            ));
            lines.extend(indented(statements(branch)));
            if repeats && !branch.repeats {
                lines.push("    break;".to_owned());
            } else if branch.statements.is_empty() {
                lines.push("    // The empty alternative.".to_owned());
            }
        }
        lines.push("} else {".to_owned());
        lines.push(format!("    return Err(self.error({:?}));", function.expected));
        lines.push("}".to_owned());
    }
    if repeats {
        lines = [vec!["loop {".to_owned()], indented(lines), vec!["}".to_owned()]].concat();
    }
    if let Some(node) = &function.node {
        lines.insert(0, "let first = self.open()?;".to_owned());
        lines.push(format!("self.close(first, {node:?});"));
    }
    lines.push("Ok(())".to_owned());
    let body: String = lines.iter().map(|line| format!("        {line}\n")).collect();
    format!(
        "\n    // {}\n    fn {}(&mut self) -> Result<(), String> {{\n{body}    }}\n",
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
