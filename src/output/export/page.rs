//! What every HTML page has round its body.

use crate::model::language::{Speech, Units};
use maud::{DOCTYPE, Markup, PreEscaped, html};

/// A browser refuses every request that the page might make.
const OFFLINE: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// `style` is trusted, and stands in the page as it is.
pub fn page(speech: &Speech, title: &str, style: &str, body: Markup) -> Markup {
    with_head(speech, title, html! { meta http-equiv="Content-Security-Policy" content=(OFFLINE); }, style, body)
}

/// For a page that has a policy of its own.
pub fn with_head(speech: &Speech, title: &str, head: Markup, style: &str, body: Markup) -> Markup {
    let paper = if speech.units == Units::Us { "letter" } else { "A4" };
    html! {
        (DOCTYPE)
        html lang=(speech.tag()) {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                (head)
                link rel="icon" href="data:,";
                title { (title) }
                style { "@page { size: " (paper) "; }" (PreEscaped(style)) }
            }
            body { (body) }
        }
    }
}

pub fn with_report_style(speech: &Speech, title: &str, body: Markup) -> Markup {
    page(speech, title, include_str!("report/report.css"), body)
}

/// Modules as one script, which unlike them also runs from a folder with no server. Each import takes one line.
pub fn one_script(modules: &[&str]) -> Markup {
    let lines = modules.iter().flat_map(|module| module.lines()).filter(|line| !line.starts_with("import "));
    let lines = lines.map(|line| line.strip_prefix("export ").unwrap_or(line));
    PreEscaped(format!("\"use strict\";{{\n{}\n}}", Vec::from_iter(lines).join("\n")))
}

/// A short line in a colour of the map.
pub fn swatch(colour: &str) -> Markup {
    html! { i.swatch style=(format!("background:{colour}")) {} }
}
