//! What every HTML page has round its body.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// A browser refuses every request that the page might make.
const OFFLINE: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// `style` is trusted, and stands in the page as it is.
pub fn page(title: &str, style: &str, body: Markup) -> Markup {
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(OFFLINE);
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(style)) }
            }
            body { (body) }
        }
    }
}

pub fn with_report_style(title: &str, body: Markup) -> Markup {
    page(title, include_str!("report/report.css"), body)
}
