//! Everything that the program says: results on standard output, the rest on standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};

use crate::pipeline::Observer;
use crate::{Diagnostic, Error};

const BAR_STEPS: u64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum LogFormat {
    /// For people, with a progress bar on a terminal
    Text,
    /// One JSON object a line
    Json,
}

pub struct Console {
    format: LogFormat,
    started: Instant,
    /// Draws nothing unless standard error is a terminal.
    bar: ProgressBar,
}

impl Console {
    pub fn new(format: LogFormat) -> Self {
        let target = match format {
            LogFormat::Text => ProgressDrawTarget::stderr(),
            LogFormat::Json => ProgressDrawTarget::hidden(),
        };
        Self { format, started: Instant::now(), bar: ProgressBar::with_draw_target(Some(BAR_STEPS), target) }
    }

    /// Writes a result and a line end. A reader that has seen enough, such as `head`, is no error.
    pub fn print(&self, result: impl Display) -> Result<(), Error> {
        self.bar.finish_and_clear();
        let mut out = io::BufWriter::new(io::stdout().lock());
        match writeln!(out, "{result}").and_then(|()| out.flush()) {
            Err(source) if source.kind() != ErrorKind::BrokenPipe => {
                Err(Error::Write { path: "standard output".into(), source })
            }
            _ => Ok(()),
        }
    }

    /// Says what the program is doing now.
    pub fn begin(&self, activity: &str) {
        if self.bar.is_hidden() {
            return self.note(activity);
        }
        self.bar.set_style(style("{spinner} {elapsed:>3} {msg}"));
        self.bar.set_message(activity.to_owned());
        self.bar.set_position(0);
        self.bar.enable_steady_tick(Duration::from_millis(120));
    }

    /// Shows how much of the current activity is done, from 0 to 1.
    pub fn advance(&self, share: f64) {
        if self.bar.position() == 0 {
            self.bar.set_style(style("{spinner} {elapsed:>3} {msg} {bar:30} {percent:>3}%"));
        }
        self.bar.set_position(((share * BAR_STEPS as f64) as u64).max(1));
    }

    pub fn note(&self, message: impl Display) {
        self.log("info", &message, json!({ "message": message.to_string() }));
    }

    pub fn warn(&self, problem: &Diagnostic) {
        self.log("warning", &format_args!("warning: {problem}"), fields(problem));
    }

    pub fn fail(&self, error: &Error) {
        self.bar.finish_and_clear();
        match error {
            Error::Input(problems) | Error::Rejected(problems) => {
                for problem in problems {
                    self.log("error", &format_args!("error: {problem}"), fields(problem));
                }
            }
            _ => self.log("error", &format_args!("error: {error}"), json!({ "message": error.to_string() })),
        }
    }

    fn log(&self, level: &str, text: &dyn Display, mut fields: Value) {
        let line = match self.format {
            LogFormat::Text => format!("{text}\n"),
            LogFormat::Json => {
                fields["level"] = level.into();
                fields["elapsed_seconds"] = (self.started.elapsed().as_millis() as f64 / 1000.0).into();
                format!("{fields}\n")
            }
        };
        // A log that cannot be written must not cost the plan, and there is nowhere left to report it.
        let _ = self.bar.suspend(|| io::stderr().write_all(line.as_bytes()));
    }
}

impl Observer for Console {
    fn begin(&self, activity: &str) {
        self.begin(activity);
    }

    fn advance(&self, share: f64) {
        self.advance(share);
    }

    fn warn(&self, problem: &Diagnostic) {
        self.warn(problem);
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are constant")
}

fn fields(problem: &Diagnostic) -> Value {
    json!({
        "message": problem.message,
        "file": problem.file.to_string_lossy(),
        "line": problem.line,
        "remedy": problem.remedy,
    })
}
