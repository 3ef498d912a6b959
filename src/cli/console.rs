//! Everything that the program says: results on standard output, the rest on standard error.
//! Names come from files that anyone may have written, so their control characters are escaped here.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use serde_json::{Value, json};

use crate::commands::Observer;
use crate::model::text::{count, escape_controls};
use crate::model::units::Position;
use crate::model::{Diagnostic, Error};
use crate::solver::Progress;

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
    pub lists_everything: bool,
    /// Warnings wait for whatever is said next, so that those of one kind are said together.
    held_warnings: Mutex<Vec<Diagnostic>>,
    started: Instant,
    /// Draws nothing unless standard error is a terminal.
    bar: ProgressBar,
    activity: Mutex<Activity>,
}

struct Activity {
    name: String,
    began: Instant,
    reported: Instant,
}

impl Activity {
    fn begin(name: &str) -> Self {
        Self { name: name.to_owned(), began: Instant::now(), reported: Instant::now() }
    }
}

impl Console {
    pub fn new(format: LogFormat, lists_everything: bool) -> Self {
        let target = match format {
            LogFormat::Text => ProgressDrawTarget::stderr(),
            LogFormat::Json => ProgressDrawTarget::hidden(),
        };
        Self {
            format,
            lists_everything,
            held_warnings: Mutex::default(),
            started: Instant::now(),
            bar: ProgressBar::with_draw_target(Some(BAR_STEPS), target),
            activity: Mutex::new(Activity::begin("")),
        }
    }

    /// Writes a result, which may have several lines, and a line end.
    pub fn print(&self, result: impl Display) -> Result<(), Error> {
        self.print_lines(result.to_string().split('\n'))
    }

    /// Writes each as one line, even if a name in it holds a line end. A reader that has seen enough, such as `head`,
    /// is no error.
    pub fn print_lines(&self, lines: impl IntoIterator<Item = impl Display>) -> Result<(), Error> {
        self.release_warnings();
        self.bar.finish_and_clear();
        let mut out = io::BufWriter::new(io::stdout().lock());
        let written = lines.into_iter().try_for_each(|line| writeln!(out, "{}", escape_controls(&line.to_string())));
        match written.and_then(|()| out.flush()) {
            Err(source) if source.kind() != ErrorKind::BrokenPipe => {
                Err(Error::Write { path: "standard output".into(), source })
            }
            _ => Ok(()),
        }
    }

    /// Says what the program is doing now.
    pub fn begin(&self, stage: &str, activity: &str) {
        self.release_warnings();
        *self.activity.lock().unwrap_or_else(PoisonError::into_inner) = Activity::begin(activity);
        if self.bar.is_hidden() {
            return self.log("info", &activity, json!({ "message": activity, "stage": stage }));
        }
        self.bar.set_style(style("{spinner} {elapsed:>3} {msg}"));
        self.bar.set_message(escape_controls(activity).into_owned());
        self.bar.set_position(0);
        self.bar.enable_steady_tick(Duration::from_millis(120));
    }

    /// Shows the fleet so far and the time left: on the bar, or in a log as a line now and then.
    pub fn advance(&self, Progress { share, vehicles }: Progress) {
        const BETWEEN_LINES: Duration = Duration::from_secs(3);
        self.release_warnings();
        let mut activity = self.activity.lock().unwrap_or_else(PoisonError::into_inner);
        // Too little has been done at first to tell.
        let left = (share > 0.02).then(|| (activity.began.elapsed().as_secs_f64() * (1.0 - share) / share).ceil());
        let time = left.map(|seconds| format!(", up to {seconds} s left")).unwrap_or_default();
        let message = format!("{}: {} so far{time}", activity.name, count(vehicles, "vehicle"));
        if !self.bar.is_hidden() {
            self.bar.set_style(style("{spinner} {elapsed:>3} {bar:20} {msg}"));
            self.bar.set_message(escape_controls(&message).into_owned());
            self.bar.set_position((share * BAR_STEPS as f64) as u64);
        } else if activity.reported.elapsed() >= BETWEEN_LINES {
            activity.reported = Instant::now();
            let percent = (100.0 * share).round();
            let fields = json!({ "message": message, "percent": percent, "vehicles": vehicles, "seconds_left": left });
            self.log("info", &message, fields);
        }
    }

    pub fn note(&self, message: impl Display) {
        self.release_warnings();
        self.log("info", &message, json!({ "message": message.to_string() }));
    }

    pub fn warn(&self, problem: &Diagnostic) {
        if self.format == LogFormat::Text && !self.lists_everything {
            return self.held_warnings.lock().unwrap_or_else(PoisonError::into_inner).push(problem.clone());
        }
        self.log("warning", &format_args!("warning: {problem}"), warning_fields(problem));
    }

    fn release_warnings(&self) {
        let held = std::mem::take(&mut *self.held_warnings.lock().unwrap_or_else(PoisonError::into_inner));
        for line in super::warnings::grouped(&held) {
            self.log("warning", &line, Value::Null);
        }
    }

    pub fn fail(&self, error: &Error) {
        self.release_warnings();
        self.bar.finish_and_clear();
        match error {
            Error::Input(problems) | Error::Rejected(problems) => {
                for problem in problems {
                    self.log("error", &format_args!("error: {problem}"), fields(problem));
                }
            }
            // Its text is a list, with a broken rule on each line.
            Error::InvalidPlan(_) if self.format == LogFormat::Text => {
                for line in format!("error: {error}").lines() {
                    self.log("error", &line, Value::Null);
                }
            }
            _ => self.log("error", &format_args!("error: {error}"), json!({ "message": error.to_string() })),
        }
    }

    fn log(&self, level: &str, text: &dyn Display, mut fields: Value) {
        let line = match self.format {
            LogFormat::Text => text.to_string(),
            LogFormat::Json => {
                fields["level"] = level.into();
                fields["elapsed_seconds"] = (self.started.elapsed().as_millis() as f64 / 1000.0).into();
                fields.to_string()
            }
        };
        let line = format!("{}\n", escape_controls(&line));
        // A log that cannot be written must not cost the plan, and there is nowhere left to report it.
        let _ = self.bar.suspend(|| io::stderr().write_all(line.as_bytes()));
    }
}

impl Observer for Console {
    fn begin(&self, stage: &str, activity: &str) {
        self.begin(stage, activity);
    }

    fn advance(&self, search: Progress) {
        self.advance(search);
    }

    fn warn(&self, problem: &Diagnostic) {
        self.warn(problem);
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.release_warnings();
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

fn warning_fields(warning: &Diagnostic) -> Value {
    let mut fields = fields(warning);
    fields["kind"] = warning.kind.code().into();
    fields["length_km"] = warning.length().map(|length| length.0.round() / 1000.0).into();
    fields["lon"] = warning.place.map(Position::lon).into();
    fields["lat"] = warning.place.map(Position::lat).into();
    fields
}
