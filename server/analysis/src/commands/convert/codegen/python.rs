use sentential_render::Json;

use super::program::{Function, Lookahead, Program, Statement};

/// JSON's strings are Python's too.
fn literal(text: &str) -> String {
    Json::of(text).to_string()
}

fn test(lookahead: &Lookahead) -> String {
    let texts: Vec<String> = lookahead
        .texts
        .iter()
        .map(|text| literal(text))
        .chain(lookahead.end.then(|| "None".to_owned()))
        .collect();
    let ranges = lookahead.ranges.iter().map(|(low, high)| {
        format!("self.between({}, {})", literal(&low.to_string()), literal(&high.to_string()))
    });
    (!texts.is_empty())
        .then(|| format!("self.at({})", texts.join(", ")))
        .into_iter()
        .chain(ranges)
        .collect::<Vec<_>>()
        .join(" or ")
}

fn function(program: &Program, function: &Function) -> String {
    let statement = |statement: &Statement| match statement {
        Statement::Expect(lookahead) => {
            format!("self.take(children, {}, {})", test(lookahead), literal(&lookahead.description))
        }
        &Statement::Call(index) => format!("self.{}(children)", program.functions[index].name),
    };
    let mut lines = vec![format!("# {}", function.comment)];
    lines.extend(
        function
            .node
            .iter()
            .map(|node| format!("children = self.open(children, {})", literal(node))),
    );
    let repeats = function.branches.iter().any(|branch| branch.repeats);
    if repeats {
        lines.push("while True:".to_owned());
    }
    let margin = if repeats { "    " } else { "" };
    if let [only] = &function.branches[..] {
        lines.extend(only.statements.iter().map(statement));
    } else {
        for (i, branch) in function.branches.iter().enumerate() {
            lines.push(format!(
                "{margin}{} {}:",
                if i == 0 { "if" } else { "elif" },
                test(&branch.lookahead)
            ));
            let last = if repeats && !branch.repeats {
                Some("return")
            } else {
                branch.statements.is_empty().then_some("pass")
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
        lines.push(format!(
            "{margin}else:\n        {margin}    raise self.error({})",
            literal(&function.expected)
        ));
    }
    format!(
        "\n    def {}(self, children):\n{}",
        function.name,
        lines.iter().map(|line| format!("        {line}\n")).collect::<String>()
    )
}

pub(crate) fn print(program: &Program) -> String {
    include_str!("python.txt")
        .replace("@START@", &program.functions[0].name)
        .replace(
            "@TOKENS@",
            if program.characters { "list(line.rstrip(\"\\n\"))" } else { "line.split()" },
        )
        .replace(
            "@RULES@\n",
            &program.functions.iter().map(|own| function(program, own)).collect::<String>(),
        )
}
