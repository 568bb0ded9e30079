//! A parser in Python.

use sentential_render::Json;

use super::program::{Branch, Function, Lookahead, Program, Statement, indented};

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
    let statements = |branch: &Branch| branch.statements.iter().map(statement).collect::<Vec<_>>();
    let repeats = function.branches.iter().any(|branch| branch.repeats);
    let mut lines = Vec::new();
    if let [only] = &function.branches[..] {
        lines = statements(only);
    } else {
        for (i, branch) in function.branches.iter().enumerate() {
            lines.push(format!(
                "{} {}:",
                if i == 0 { "if" } else { "elif" },
                test(&branch.lookahead)
            ));
            lines.extend(indented(statements(branch)));
            if repeats && !branch.repeats {
                lines.push("    return".to_owned());
            } else if branch.statements.is_empty() {
                lines.push("    pass".to_owned());
            }
        }
        lines.push("else:".to_owned());
        lines.push(format!("    raise self.error({})", literal(&function.expected)));
    }
    if repeats {
        lines = [vec!["while True:".to_owned()], indented(lines)].concat();
    }
    if let Some(node) = &function.node {
        lines.insert(0, format!("children = self.open(children, {})", literal(node)));
    }
    lines.insert(0, format!("# {}", function.comment));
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
            &program.functions.iter().map(|each| function(program, each)).collect::<String>(),
        )
}
