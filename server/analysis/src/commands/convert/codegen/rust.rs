use super::program::{Function, Lookahead, Program, Statement};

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
    let mut lines =
        Vec::from_iter(function.node.as_ref().map(|_| "let first = self.open()?;".to_owned()));
    let repeats = function.branches.iter().any(|branch| branch.repeats);
    if repeats {
        lines.push("loop {".to_owned());
    }
    let margin = if repeats { "    " } else { "" };
    if let [only] = &function.branches[..] {
        lines.extend(only.statements.iter().map(statement));
    } else {
        for (i, branch) in function.branches.iter().enumerate() {
            lines.push(format!(
                "{margin}{}if {} {{",
                if i == 0 { "" } else { "} else " },
                test(&branch.lookahead)
            ));
            let last = if repeats && !branch.repeats {
                Some("break;")
            } else {
                branch.statements.is_empty().then_some("// The empty alternative.")
            };
            lines.extend(
                branch
                    .statements
                    .iter()
                    .map(statement)
                    .chain(last.map(str::to_owned))
                    .map(|line| format!("{margin}    {line}")),
            );
        }
        lines.extend(
            [
                "} else {".to_owned(),
                format!("    return Err(self.error({:?}));", function.expected),
                "}".to_owned(),
            ]
            .map(|line| format!("{margin}{line}")),
        );
    }
    if repeats {
        lines.push("}".to_owned());
    }
    lines.extend(
        function
            .node
            .iter()
            .map(|node| format!("self.close(first, {node:?});"))
            .chain(["Ok(())".to_owned()]),
    );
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
            &program.functions.iter().map(|own| function(program, own)).collect::<String>(),
        )
}
