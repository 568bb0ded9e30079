//! Checks a derivation that the user has written, step by step.

use sentential_render::prose::{code, counted};
use sentential_render::{Block, Json, Page, Table};
use sentential_theory::forms::FormParser;
use sentential_theory::unrestricted::Search;
use sentential_theory::{Budget, Exhausted, Symbol};

use super::arrows::{Written, split_at_arrows};
use super::forms::{STEPS, grammar_rules};
use super::phrases::{PhraseReader, no_symbol};
use crate::model::document::Document;
use crate::model::grammar::view::Rules;
use crate::model::refusal::Refusal;

pub struct CheckedDerivation {
    /// `None` if the budget did not settle a step.
    pub is_valid: Option<bool>,
    summary: String,
    /// The first phrase, and then each good step.
    rows: Vec<[String; 3]>,
    /// Whether it is leftmost, and whether rightmost, if that can be told.
    sides: Option<[bool; 2]>,
}

struct Step {
    by: String,
    sides: Option<[bool; 2]>,
}

pub fn check_derivation(document: &Document, text: &str) -> Result<CheckedDerivation, Refusal> {
    let rules = grammar_rules(document)?;
    let has_star = rules.letters.iter().any(|letter| matches!(letter.text.as_str(), "*" | "+"));
    let has_stop =
        rules.letters.iter().any(|letter| letter.text.ends_with('.') || letter.class.is_some());
    let text = text.trim_end().strip_suffix('.').filter(|_| !has_stop).unwrap_or(text);
    let written = split_at_arrows(text, has_star);
    if written.len() < 2 {
        let why = "a derivation is sentential forms with `=>` between them, as in `S => aSb => ab`";
        return Err(Refusal::Unsuitable(why.to_owned()));
    }
    let reader = PhraseReader::new(rules);
    let first = reader.read(written[0].text)?;
    let mut checked = CheckedDerivation {
        is_valid: Some(true),
        summary: String::new(),
        rows: vec![[String::new(), written[0].text.to_owned(), String::new()]],
        sides: rules.context_free().map(|_| [true; 2]),
    };
    let budget = &mut document.budget(STEPS);
    let mut before = first.clone();
    let mut steps = written.iter().all(|phrase| !phrase.is_many).then_some(written.len() - 1);
    for (number, &Written { text, is_many }) in written.iter().enumerate().skip(1) {
        let after = match reader.symbols(text) {
            Ok(after) if after == before && written[number - 1].text.contains(['ε', 'λ']) => {
                steps = steps.map(|steps| steps - 1);
                continue;
            }
            Ok(after) => after,
            Err(word) => return Ok(checked.ended(Some(false), number, &no_symbol(&word))),
        };
        match check_step(rules, &before, &after, is_many, budget) {
            Ok(Ok(Step { by, sides })) => {
                let both = checked.sides.zip(sides);
                checked.sides = both.map(|(all, one)| [all[0] && one[0], all[1] && one[1]]);
                checked.rows.push([number.to_string(), text.to_owned(), by]);
            }
            Ok(Err(why)) => return Ok(checked.ended(Some(false), number, &why)),
            Err(Exhausted) => {
                let why =
                    format!("the budget ended; {} raises it", document.settings.controls.effort);
                return Ok(checked.ended(None, number, &why));
            }
        }
        before = after;
    }
    checked.summary = summary(rules, &first, &before, steps, checked.sides);
    Ok(checked)
}

fn summary(
    rules: Rules,
    first: &[Symbol],
    last: &[Symbol],
    steps: Option<usize>,
    sides: Option<[bool; 2]>,
) -> String {
    let is_sentence = last.iter().all(|symbol| symbol.terminal().is_some());
    let is_from_start = first == [Symbol::N(rules.model.start)];
    let what = match (is_from_start, is_sentence) {
        (true, true) => "the sentence ",
        (true, false) => "the sentential form ",
        (false, _) => "",
    };
    let mut text = format!(
        "valid: {} derives {what}{}{}",
        code(rules.phrase(first)),
        code(rules.phrase(last)),
        steps.map_or(String::new(), |steps| format!(" in {}", counted(steps, "step")))
    );
    text += match sides {
        Some([true, true]) => "; it is both leftmost and rightmost",
        Some([true, false]) => "; it is leftmost",
        Some([false, true]) => "; it is rightmost",
        Some([false, false]) => "; it is neither leftmost nor rightmost",
        None => "",
    };
    if !is_from_start {
        text += &format!(
            "; but it does not begin with the start symbol {}",
            rules.name(rules.model.start)
        );
    }
    text
}

/// The step, or why it is none.
fn check_step(
    rules: Rules,
    before: &[Symbol],
    after: &[Symbol],
    is_many: bool,
    budget: &mut Budget,
) -> Result<Result<Step, String>, Exhausted> {
    let [from, to] = [before, after].map(|phrase| code(rules.phrase(phrase)));
    if is_many {
        return Ok(match derives(rules, before, after, budget)? {
            true => Ok(Step { by: "any number of steps".to_owned(), sides: None }),
            false => Err(format!("{from} does not derive {to}")),
        });
    }
    if let Some(step) = one_step(rules, before, after, budget)? {
        return Ok(Ok(step));
    }
    if before == after {
        return Ok(Err(format!("{from} stays as it is, but a step must apply a production")));
    }
    if budget.lend(STEPS / 20, |budget| derives(rules, before, after, budget)) == Ok(true) {
        return Ok(Err(format!(
            "{from} derives {to}, but not in one step; write the steps between them, or `=>*`"
        )));
    }
    Ok(Err(match replacements(before, after)[..] {
        [(at, body)] if rules.context_free().is_some() => format!(
            "from {from} to {to}, {} is replaced by {}, which is none of its alternatives",
            code(rules.phrase(&before[at..=at])),
            code(rules.phrase(body))
        ),
        _ => format!("no production turns {from} into {to}"),
    }))
}

/// Each place of a nonterminal around which nothing has changed, with what stands there afterwards.
fn replacements<'a>(before: &[Symbol], after: &'a [Symbol]) -> Vec<(usize, &'a [Symbol])> {
    let same_front = before.iter().zip(after).take_while(|(a, b)| a == b).count();
    let same_back = before.iter().rev().zip(after.iter().rev()).take_while(|(a, b)| a == b).count();
    let mut found = Vec::new();
    for (at, symbol) in before.iter().enumerate().take(same_front + 1) {
        let back = before.len() - at - 1;
        if symbol.nonterminal().is_some() && back <= same_back && at + back <= after.len() {
            found.push((at, &after[at..after.len() - back]));
        }
    }
    found
}

fn one_step(
    rules: Rules,
    before: &[Symbol],
    after: &[Symbol],
    budget: &mut Budget,
) -> Result<Option<Step>, Exhausted> {
    let spelled = |head: &[Symbol], body: &[Symbol]| {
        format!("{} {} {}", rules.phrase(head), rules.file.style.arrow, rules.phrase(body))
    };
    let Some(cf) = rules.context_free() else {
        for production in &rules.model.productions {
            budget.spend(before.len() * (1 + before.len() / 8))?;
            if (0..before.len()).any(|at| production.applied(before, at).as_deref() == Some(after))
            {
                return Ok(Some(Step {
                    by: spelled(&production.head, &production.body),
                    sides: None,
                }));
            }
        }
        return Ok(None);
    };
    let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
    let ends = [before.iter().position(is_open), before.iter().rposition(is_open)];
    let mut step: Option<Step> = None;
    for (at, body) in replacements(before, after) {
        let Symbol::N(head) = before[at] else { continue };
        budget.spend(40 * cf.grammar.size())?;
        // The operators and classes in an alternative are worked out within its one step.
        let alternatives: Vec<&[Symbol]> = cf.grammar.bodies(head).collect();
        let mut parser = FormParser::new(cf.grammar, &alternatives, |n| cf.model.is_helper(n));
        if parser.accepts(body, budget)? {
            let by = spelled(&before[at..=at], body);
            let known = step.get_or_insert(Step { by, sides: Some([false; 2]) });
            known.sides = known.sides.map(|sides| [0, 1].map(|i| sides[i] || ends[i] == Some(at)));
        }
    }
    Ok(step)
}

fn derives(
    rules: Rules,
    before: &[Symbol],
    after: &[Symbol],
    budget: &mut Budget,
) -> Result<bool, Exhausted> {
    let Some(cf) = rules.context_free() else {
        let mut search = Search::from_phrase(&rules.model.productions, before.to_vec());
        return Ok(search.derive(after, budget)?.is_some());
    };
    budget.spend(40 * cf.grammar.size())?;
    FormParser::new(cf.grammar, &[before], |_| true).accepts(after, budget)
}

impl CheckedDerivation {
    fn ended(self, is_valid: Option<bool>, number: usize, why: &str) -> CheckedDerivation {
        let verdict = if is_valid.is_some() { "invalid" } else { "unknown" };
        let summary = format!("{verdict} at step {number}: {why}");
        CheckedDerivation { is_valid, summary, sides: None, ..self }
    }

    pub fn page(&self) -> Page {
        let mut page = Page::default();
        let table = Table::new(["Step", "Sentential form", "By"], self.rows.iter().cloned());
        page.add(Block::Table(table)).text(&self.summary);
        page
    }

    pub fn json(&self) -> Json {
        let step = |[_, form, by]: &[String; 3]| {
            Json::object([("form", Json::of(form)), ("by", Json::of(by))])
        };
        Json::document([
            ("valid", Json::of(self.is_valid)),
            ("bad_step", Json::of((self.is_valid != Some(true)).then_some(self.rows.len()))),
            ("leftmost", Json::of(self.sides.map(|sides| sides[0]))),
            ("rightmost", Json::of(self.sides.map(|sides| sides[1]))),
            ("steps", Json::array(self.rows[1..].iter().map(step))),
            ("message", Json::of(&self.summary)),
        ])
    }
}
