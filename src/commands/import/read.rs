//! Gathers the features of each route.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::Request;
use super::actions::Actions;
use crate::input::config::Config;
use crate::input::layer::gpx::{self, GpxTrack};
use crate::input::layer::{Feature, Geometry, Layer};
use crate::input::logs::gpx_fix;
use crate::input::tables::read_layer;
use crate::model::text::{decimal, quoted};
use crate::model::units::{Kmh, Metres, Position};
use crate::model::{Diagnostic, Error, Fix, MAX_NAME_BYTES, fold_features};

const MAX_ROUTES: usize = 5000;

/// A route as it is drawn.
#[derive(Default)]
pub struct Drawn {
    pub name: String,
    pub file: PathBuf,
    /// In driving order, if it has one.
    pub strokes: Vec<Stroke>,
    pub is_ordered: bool,
    pub areas: Vec<geo::Polygon>,
}

pub struct Stroke {
    pub feature: u64,
    pub line: Vec<Position>,
    /// `None` where the layer does not say.
    pub treats: Option<bool>,
    /// Its points with their times, if it was recorded.
    pub fixes: Vec<Fix>,
    order: f64,
}

/// Sorted by name, and the warnings.
pub fn read(config: &Config, request: &Request) -> Result<(Vec<Drawn>, Vec<Diagnostic>), Error> {
    let (mut routes, mut warnings) = (Vec::new(), Vec::new());
    for path in &request.files {
        let mut layer = read_layer(path, config.input.hints())?;
        let is_territory = layer.has(Geometry::Polygon) && !layer.has(Geometry::Line) && request.order.is_none();
        layer.keep(if is_territory { Geometry::Polygon } else { Geometry::Line })?;
        warnings.append(&mut layer.warnings);
        routes.extend(routes_in(&layer, config, request, &mut warnings)?);
        if routes.len() > MAX_ROUTES {
            let message = format!("the layer is over the limit of {MAX_ROUTES} routes");
            return Err(Diagnostic::new(path, message, "Check that --by names the column of the routes' names.").into());
        }
    }
    name_apart(&mut routes);
    fold_features(&mut warnings);
    Ok((routes, warnings))
}

fn routes_in(
    layer: &Layer,
    config: &Config,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<Drawn>, Diagnostic> {
    let is_track = layer.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gpx"));
    let column =
        |name: &Option<String>| name.as_deref().filter(|_| !is_track).map(|name| layer.column(name)).transpose();
    let (by, order, action) =
        (column(&request.by)?.or(is_track.then_some(0)), column(&request.order)?, column(&request.action)?);
    if by.is_none() && request.files.len() == 1 && layer.features.len() > 1 {
        return Err(Diagnostic::new(
            &layer.path,
            "nothing says which route a feature is on",
            format!("Name a column with --by. {}", layer.list_columns()),
        ));
    }
    let name_of =
        |feature: &Feature| by.map_or("", |by| feature.value(by)).split_whitespace().collect::<Vec<_>>().join(" ");
    let has_names = layer.features.iter().any(|feature| !name_of(feature).is_empty());
    let tracks = if is_track { gpx::tracks(&layer.path, config.input.hints())? } else { Vec::new() };
    let (mut routes, mut actions) = (BTreeMap::<String, Drawn>::new(), Actions::new(config));
    for feature in &layer.features {
        let about = |message: String, remedy| Diagnostic::new(&layer.path, message, remedy).at_line(feature.number);
        if has_names && name_of(feature).is_empty() {
            warnings.push(about("it names no route, and is left out".into(), "Fill in its route's name."));
            continue;
        }
        let cell = order.map_or("0", |order| feature.value(order));
        let Some(order) = decimal(cell) else {
            warnings
                .push(about(format!("its order {} is not a number, and it is left out", quoted(cell)), "Number it."));
            continue;
        };
        let route = routes.entry(if has_names { name_of(feature) } else { stem(&layer.path) }).or_default();
        let treats = action.and_then(|action| actions.treats(feature.value(action), feature));
        let stroke = |line, fixes| Stroke { feature: feature.number, line, treats, fixes, order };
        match tracks.get((feature.number as usize).wrapping_sub(1)).and_then(recorded) {
            Some(fixes) => route.strokes.push(stroke(fixes.iter().map(|fix| fix.position).collect(), fixes)),
            None => route.strokes.extend(feature.shape.lines.iter().map(|line| stroke(line.clone(), Vec::new()))),
        }
        route.areas.extend(feature.shape.areas());
    }
    actions.all_known(&layer.path)?;
    let finish = |(name, mut route): (String, Drawn)| {
        if order.is_some() {
            route.strokes.sort_by(|a, b| a.order.total_cmp(&b.order));
            turn_to_join(&mut route.strokes);
        }
        Drawn { name, file: layer.path.clone(), is_ordered: is_track || order.is_some(), ..route }
    };
    Ok(routes.into_iter().map(finish).collect())
}

/// `None` unless every point has a time, and nearly all are later than the last. Some programs stamp a drawn line.
fn recorded(track: &GpxTrack) -> Option<Vec<Fix>> {
    let all: Vec<_> = track.segments.iter().flatten().map(gpx_fix).collect::<Option<_>>()?;
    let mut fixes = all.clone();
    fixes.dedup_by(|next, last| next.time <= last.time);
    let (length, time) =
        (Metres::along(&Vec::from_iter(fixes.iter().map(|fix| fix.position))), fixes.last()?.time - fixes[0].time);
    (2 * fixes.len() > all.len() && time > Kmh(130.0).time_for(length)).then_some(fixes)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Lines that were copied from a centreline keep its directions. So each is turned round where that closes gaps.
fn turn_to_join(strokes: &mut [Stroke]) {
    const TURNING_M: f64 = 1.0;
    let ends = |stroke: &Stroke, way: usize| [stroke.line[0], stroke.line[stroke.line.len() - 1]][way];
    let (mut costs, mut choices) = ([0.0, TURNING_M], Vec::new());
    for pair in strokes.windows(2) {
        let best = [0, 1].map(|way| {
            let [kept, turned] =
                [0, 1].map(|before| costs[before] + ends(&pair[0], 1 - before).chord(ends(&pair[1], way)).0);
            (kept.min(turned) + TURNING_M * way as f64, usize::from(turned < kept))
        });
        costs = best.map(|(cost, _)| cost);
        choices.push(best.map(|(_, before)| before));
    }
    let mut way = usize::from(costs[1] < costs[0]);
    for stroke in strokes.iter_mut().rev() {
        if way == 1 {
            stroke.line.reverse();
        }
        way = choices.pop().map_or(0, |before| before[way]);
    }
}

/// Names become file names, on systems that ignore case too. Two files that use one name lend their own.
fn name_apart(routes: &mut [Drawn]) {
    let mut counts = BTreeMap::<String, usize>::new();
    for route in routes.iter() {
        *counts.entry(route.name.clone()).or_default() += 1;
    }
    let mut taken = BTreeSet::new();
    for route in routes.iter_mut() {
        let name = if counts[&route.name] > 1 { stem(&route.file) } else { route.name.clone() };
        route.name = free_name(&name, &mut taken);
    }
    routes.sort_by(|a, b| a.name.cmp(&b.name));
}

pub fn free_name(wanted: &str, taken: &mut BTreeSet<String>) -> String {
    const ROOM_FOR_NUMBER: usize = 6;
    let wanted = wanted.replace(char::is_control, "_");
    let short = &wanted[..wanted.floor_char_boundary(MAX_NAME_BYTES - ROOM_FOR_NUMBER)];
    let mut names = (1..)
        .map(|number| if number == 1 && !short.is_empty() { short.to_owned() } else { format!("{short}-{number}") });
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
