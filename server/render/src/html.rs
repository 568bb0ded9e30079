//! HTML without scripts, inline styles or outside resources.

use crate::canvas::escape;
use crate::page::Block;
use crate::spans::Spans;
use crate::svg;

/// The colours are VS Code's where it defines them, and otherwise follow the reader's theme.
const STYLE: &str = "\
:root{color-scheme:light dark}\
body{font-family:var(--vscode-font-family,sans-serif);color:var(--vscode-editor-foreground,CanvasText);margin:1em;line-height:1.4}\
h2{font-size:1.1em;margin:1.4em 0 .4em;border-bottom:1px solid #8886}\
code,pre,table{font-family:var(--vscode-editor-font-family,monospace);font-size:13px}\
code{white-space:pre-wrap}\
.wide,pre{overflow:auto}\
table{border-collapse:collapse}\
td,th{border:1px solid #8886;padding:2px 8px;text-align:left;white-space:pre}\
td.conflict{background:#e5484d44;font-weight:bold}";

pub fn body<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> (String, String) {
    let prose = |text: &Spans| text.render(escape, |code| format!("<code>{}</code>", escape(code)));
    let one = |block: &Block| match block {
        Block::Heading(text) => format!("<h2>{}</h2>\n", prose(text)),
        Block::Text(text) => format!("<p>{}</p>\n", prose(text)),
        Block::Code(text) | Block::Equations { text, .. } => {
            format!("<pre>{}</pre>\n", escape(text))
        }
        Block::Table(table) => {
            let header: String =
                table.header.iter().map(|text| format!("<th>{}</th>", escape(text))).collect();
            let cell = |(text, marked): (&str, bool)| {
                format!(
                    "<td{}>{}</td>",
                    if marked { " class=\"conflict\"" } else { "" },
                    escape(text)
                )
            };
            let rows: String = table
                .cells()
                .map(|cells| {
                    format!("<tr>{}</tr>\n", cells.into_iter().map(cell).collect::<String>())
                })
                .collect();
            format!("<div class=\"wide\"><table><tr>{header}</tr>\n{rows}</table></div>\n")
        }
        _ => format!(
            "<div class=\"wide\">{}</div>\n",
            svg::picture(block, false).unwrap_or_default()
        ),
    };
    (format!("{STYLE}{}", svg::STYLE), blocks.into_iter().map(one).collect())
}

pub(crate) fn page(blocks: &[Block]) -> String {
    let (style, body) = body(blocks);
    let policy = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">";
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n{policy}\n<title>Sentential</title>\n<style>{style}</style>\n<body>\n{body}</body>\n</html>\n"
    )
}
