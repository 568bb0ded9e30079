use super::output::{OutputFormat, Status, print};
use anyhow::{Result, anyhow};
use sentential_analysis::Json;
use sentential_analysis::{RULES, Rule, rule_for};

#[derive(clap::Args)]
pub struct Args {
    /// A diagnostic's code, such as `ll1-conflict`
    code: Option<String>,
    #[arg(long, value_enum, default_value_t)]
    format: OutputFormat,
}

pub(super) fn run(args: Args) -> Result<Status> {
    let chosen =
        args.code.map(|code| rule_for(&code).map_err(|message| anyhow!(message))).transpose()?;
    let entry = |rule: &Rule| {
        Json::object([
            ("code", Json::of(rule.code)),
            ("default", Json::of(rule.default_name())),
            ("page", Json::of(rule.full_page())),
        ])
    };
    print(&match (args.format, chosen) {
        (OutputFormat::Text, Some(rule)) => rule.full_page(),
        (OutputFormat::Text, None) => RULES
            .iter()
            .map(|rule| format!("{:26}{:9}{}\n", rule.code, rule.default_name(), rule.summary()))
            .collect(),
        (OutputFormat::Json, _) => {
            let rules = chosen.map_or(RULES, std::slice::from_ref);
            format!("{}\n", Json::document([("diagnostics", Json::array(rules.iter().map(entry)))]))
        }
    })?;
    Ok(Status::Clean)
}
