//! A parser in Python.

use sentential_render::Json;

use super::program::{Branch, Function, Lookahead, Program, Statement, indented};

/// JSON's strings are Python's too.
fn literal(text: &str) -> String {
    Json::of(text).to_string()
}

/// Up to this many tokens are tried one by one.
const FEW_TOKENS: usize = 8;

fn tokens(lookahead: &Lookahead) -> Vec<String> {
    let texts = lookahead.texts.iter().map(|text| literal(text));
    texts.chain(lookahead.end.then(|| "None".to_owned())).collect()
}

fn range_tests(lookahead: &Lookahead) -> Vec<String> {
    let test = |(low, high): &(char, char)| {
        format!("self.between({}, {})", literal(&low.to_string()), literal(&high.to_string()))
    };
    lookahead.ranges.iter().map(test).collect()
}

fn test(lookahead: &Lookahead) -> String {
    let tokens = tokens(lookahead);
    let mut tests = match tokens.len() {
        0 => Vec::new(),
        1..=FEW_TOKENS => vec![format!("self.at({})", tokens.join(", "))],
        _ => vec![format!("self.peek() in {{{}}}", tokens.join(", "))],
    };
    tests.extend(range_tests(lookahead));
    tests.join(" or ")
}

fn statements(program: &Program, branch: &Branch) -> Vec<String> {
    let statement = |statement: &Statement| match statement {
        Statement::Expect(lookahead) => {
            format!("self.take(children, {}, {})", test(lookahead), literal(&lookahead.description))
        }
        &Statement::Call(index) => {
            format!("yield self.{}(children)", program.functions[index].name)
        }
    };
    branch.statements.iter().map(statement).collect()
}

fn choice(program: &Program, function: &Function) -> Vec<String> {
    let repeats = function.branches.iter().any(|branch| branch.repeats);
    let mut lines = Vec::new();
    for (i, branch) in function.branches.iter().enumerate() {
        lines.push(format!("{} {}:", if i == 0 { "if" } else { "elif" }, test(&branch.lookahead)));
        lines.extend(indented(statements(program, branch)));
        if repeats && !branch.repeats {
            lines.push("    return".to_owned());
        } else if branch.statements.is_empty() {
            lines.push("    pass".to_owned());
        }
    }
    lines.push("else:".to_owned());
    lines.push(format!("    raise self.error({})", literal(&function.expected)));
    if repeats { [vec!["while True:".to_owned()], indented(lines)].concat() } else { lines }
}

/// The lines that pick one of many alternatives, and the table that they look it up in.
fn dispatch(program: &Program, function: &Function) -> (Vec<String>, Vec<String>) {
    let name = function.name.to_uppercase();
    let mut table = vec![format!("{name} = {{")];
    let mut lines = vec![format!("name = self.{name}.get(self.peek())")];
    for branch in &function.branches {
        let [Statement::Call(index)] = branch.statements[..] else { continue };
        let part = literal(&program.functions[index].name);
        table.extend(tokens(&branch.lookahead).iter().map(|token| format!("    {token}: {part},")));
        if !branch.lookahead.ranges.is_empty() {
            let test = range_tests(&branch.lookahead).join(" or ");
            lines.extend([format!("if name is None and ({test}):"), format!("    name = {part}")]);
        }
    }
    table.push("}".to_owned());
    lines.push("if name is None:".to_owned());
    lines.push(format!("    raise self.error({})", literal(&function.expected)));
    lines.push("yield getattr(self, name)(children)".to_owned());
    (lines, table)
}

fn function(program: &Program, function: &Function) -> String {
    let (body, table) = match &function.branches[..] {
        _ if function.dispatches => dispatch(program, function),
        [only] => (statements(program, only), Vec::new()),
        _ => (choice(program, function), Vec::new()),
    };
    let mut lines = vec![format!("# {}", function.comment)];
    if let Some(node) = &function.node {
        lines.push(format!("children = self.open(children, {})", literal(node)));
    } else if body.is_empty() {
        lines.push("pass".to_owned());
    }
    lines.extend(body);
    let head = format!("def {}(self, children):", function.name);
    let mut text = String::new();
    for paragraph in [table, [vec![head], indented(lines)].concat()] {
        if !paragraph.is_empty() {
            text += &format!("\n{}\n", indented(paragraph).join("\n"));
        }
    }
    text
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
