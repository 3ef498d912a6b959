//! `review`: the trucks' logs on the roads, and what they show.

use std::path::{Path, PathBuf};

use jiff::tz::TimeZone;

use super::journal::{Journal, Observer, Stage};
use super::live;
use super::stages::{self, Inputs, Layout, thread_pool};
use crate::input::config::{Conditions, Config};
use crate::input::logs::{Logs, read_time};
use crate::input::published::Published;
use crate::model::text::quoted;
use crate::model::units::{Position, Seconds};
use crate::model::{Diagnostic, Error, Report, Track};
use crate::network;
use crate::output::export::{self, ReviewSummary, Reviewed};
use crate::output::publish::{Content, OutputFolder};
use crate::review::{self, Ground, Storm};

const LONGEST_STORM_DAYS: f64 = 31.0;

pub struct Request {
    pub logs: Vec<PathBuf>,
    /// The folder of the plan that the trucks were to drive.
    pub plan: Option<PathBuf>,
    pub conditions: Conditions,
    pub time_zone: Option<TimeZone>,
    /// As they were typed.
    pub from: Option<String>,
    pub until: Option<String>,
    pub threads: Option<usize>,
}

pub fn review(config: &Path, request: &Request, out: &Path, observer: &dyn Observer) -> Result<ReviewSummary, Error> {
    let mut journal = Journal::start(observer);
    thread_pool(request.threads)?.install(|| {
        let given = request.conditions.clone();
        let conditions = request.plan.as_ref().map_or(given.clone(), |dir| live::conditions_of(dir, given));
        let mut config = stages::configure_for(config, &conditions)?;
        config.input.time_zone = request.time_zone.clone().or(config.input.time_zone);
        live::protect(&config.path, out, request.plan.as_deref())?;
        let plan = request.plan.as_deref().map(Published::read).transpose()?;
        let mut folder = OutputFolder::open(out)?;
        folder.ensure_room(Content::Review, &[])?;

        journal.begin(Stage::Logs);
        let (mut logs, mut report) = (Logs::default(), Report::default());
        let places = Vec::from_iter(request.logs.iter().map(|path| logs.read(&config, path, &mut report)));
        if !report.problems.is_empty() {
            return Err(Error::Input(report.into_problems()));
        }
        journal.note(report.findings);
        let zone = config.input.time_zone.clone().unwrap_or_else(|| logs.zone());
        let (tracks, start) = within(logs.into_tracks(), request, &config, &zone)?;
        // The closures that hold are those of the storm's day, whenever it is looked back on.
        let first = tracks.iter().flat_map(|track| track.fixes.first()).map(|fix| fix.time).reduce(Seconds::min);
        config.date = request.conditions.date.or(first.map(|time| export::zoned(time, &zone).date()));

        let inputs = Inputs::read(config, Some(&folder.cache()?), &mut journal)?;
        let layout = Layout::of(&inputs, &mut journal)?;
        journal.begin(Stage::Review);
        let (config, map) = (&inputs.config, &inputs.map);
        let network = network::whole(config, map);
        let ground = Ground::new(&network);
        request.logs.iter().zip(places).try_for_each(|(path, places)| check_region(&ground, path, &places))?;
        let plan = plan.as_ref().map(|plan| (&plan.record, &layout.network));
        let review = review::review(Storm { config, map, ground: &ground, tracks: &tracks.into(), start, plan });
        if let Some(dir) = request.plan.as_ref().filter(|_| review.routes.iter().all(|route| route.truck.is_none())) {
            let remedy = "Under [words], give each truck's name in the log the name of its vehicle in the plan.";
            journal.warn([Diagnostic::new(dir, "no vehicle of the plan has a name that is in the logs", remedy)]);
        }

        journal.begin(Stage::Export);
        let reviewed = Reviewed { stages: layout.stages(&inputs), review: &review, zone: &zone, logs: &request.logs };
        let (summary, warnings) = folder.publish(Content::Review, 0, |dir| export::write_review(dir, reviewed))?;
        journal.warn(warnings);
        Ok(summary)
    })
}

/// The tracks between the times that were asked for, and the first of those.
fn within(
    mut tracks: Vec<Track>,
    request: &Request,
    config: &Config,
    zone: &TimeZone,
) -> Result<(Vec<Track>, Option<Seconds>), Diagnostic> {
    let read = |flag: &str, text: &Option<String>| {
        let refuse =
            |text, (fault, remedy)| Diagnostic::new(&config.path, format!("{flag} {} {fault}", quoted(text)), remedy);
        text.as_deref()
            .map(|text| read_time(text, Some(zone)).map(|(time, _)| time).map_err(|fault| refuse(text, fault)))
            .transpose()
    };
    let (from, until) = (read("--from", &request.from)?, read("--until", &request.until)?);
    for track in &mut tracks {
        track
            .fixes
            .retain(|fix| from.is_none_or(|from| from <= fix.time) && until.is_none_or(|until| fix.time <= until));
    }
    tracks.retain(|track| !track.fixes.is_empty());
    let times = || tracks.iter().flat_map(|track| &track.fixes).map(|fix| fix.time).chain(from);
    let refuse =
        |message: String| Err(Diagnostic::new(&request.logs[0], message, "Choose one storm with --from and --until."));
    match times().reduce(Seconds::min).zip(times().reduce(Seconds::max)).filter(|_| !tracks.is_empty()) {
        None => refuse("no fix lies between those times".to_owned()),
        Some((first, last)) if (last - first).hours() > 24.0 * LONGEST_STORM_DAYS => {
            let [first, last] = [first, last].map(|time| export::zoned(time, zone).date());
            refuse(format!("the logs run from {first} to {last}, over the limit of {LONGEST_STORM_DAYS} days"))
        }
        Some(_) => Ok((tracks, from)),
    }
}

fn check_region(ground: &Ground, path: &Path, places: &[Position]) -> Result<(), Diagnostic> {
    /// A truck that stood in its yard all night is this near a road.
    const NEAR_KM: f64 = 1.0;
    let nearest_km = |places: &mut dyn Iterator<Item = Position>| {
        let mut distances = places.map(|place| ground.distance_to_roads(place).km());
        distances.try_fold(f64::INFINITY, |least, km| (km > NEAR_KM).then(|| km.min(least)))
    };
    let Some(km) = nearest_km(&mut places.iter().copied()) else { return Ok(()) };
    let remedy =
        match nearest_km(&mut places.iter().map(|place| Position { lon_e7: place.lat_e7, lat_e7: place.lon_e7 })) {
            Some(_) => "Check that the log and the config belong together.",
            None => "Its lon and lat look swapped: exchange their headers.",
        };
    Err(Diagnostic::new(
        path,
        format!("the log is from another place: its nearest fix is {km:.0} km from any road"),
        remedy,
    ))
}
