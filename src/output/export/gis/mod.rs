//! Map layers, and the formats that they are written in.

mod geojson;
mod geopackage;
mod layer;
mod network_layers;
mod plan_layers;
mod qgis;
mod review_layers;
mod streets;

use std::path::Path;

use qgis::{Stack, network_styles, plan_styles, review_styles};
use rayon::prelude::*;

use super::figures::Figures;
use super::outcome::Stages;
use super::{Outcome, Ranking, Reviewed, Summary};
use crate::model::{Diagnostic, Error, Unserved};

pub fn write_plan(dir: &Path, outcome: &Outcome, figures: &Figures, summary: &Summary) -> Result<(), Error> {
    let stages = outcome.stages();
    let stack = [
        (network_layers::graph_vertices(stages), network_styles::graph_vertices().switched_off()),
        (network_layers::graph_edges(stages), network_styles::graph_edges().switched_off()),
        (plan_layers::depots(outcome, summary), plan_styles::depots()),
        (network_layers::doubts(stages), plan_styles::doubts()),
        (plan_layers::closed(stages), plan_styles::closed()),
        (plan_layers::changes(outcome), plan_styles::changes().switched_off()),
        (plan_layers::changed_roads(outcome), plan_styles::changed_roads().switched_off()),
        (plan_layers::complaints(outcome), plan_styles::complaints().switched_off()),
        (plan_layers::steps(outcome), plan_styles::steps(outcome, figures)),
        (plan_layers::routes(outcome, figures), plan_styles::routes(outcome, figures)),
        (plan_layers::unserved(stages, &outcome.plan.unserved), plan_styles::unserved(&outcome.plan.unserved)),
        (plan_layers::roads(outcome, figures), plan_styles::roads(outcome.config)),
    ];
    write(dir, "plan", stages, &stack)
}

pub fn write_network(dir: &Path, stages: Stages) -> Result<(), Error> {
    let stack = [
        (network_layers::depots(stages).build(), plan_styles::depots()),
        (network_layers::doubts(stages), plan_styles::doubts()),
        (network_layers::bags(stages), network_styles::bags().switched_off()),
        (network_layers::graph_vertices(stages), network_styles::graph_vertices()),
        (network_layers::graph_edges(stages), network_styles::graph_edges().switched_off()),
        (network_layers::contracted(stages), network_styles::contracted(stages.config)),
        (streets::layer(stages), network_styles::streets(stages.config).switched_off()),
        (network_layers::segments(stages), network_styles::segments()),
    ];
    write(dir, "network", stages, &stack)
}

pub fn write_check(dir: &Path, stages: Stages, unserved: &[Unserved], warnings: &[Diagnostic]) -> Result<(), Error> {
    let stack = [
        (network_layers::depots(stages).build(), plan_styles::depots()),
        (network_layers::warnings(warnings), network_styles::warnings()),
        (network_layers::doubts(stages), plan_styles::doubts()),
        (plan_layers::closed(stages), plan_styles::closed()),
        (plan_layers::unserved(stages, unserved), plan_styles::unserved(unserved)),
        (streets::layer(stages), network_styles::streets(stages.config)),
    ];
    write(dir, "check", stages, &stack)
}

pub fn write_ranking(dir: &Path, stages: Stages, ranking: &Ranking) -> Result<(), Error> {
    let stack = [
        (plan_layers::ranking(stages, ranking), plan_styles::ranking()),
        (network_layers::depots(stages).build(), plan_styles::depots()),
        (network_layers::contracted(stages), network_styles::contracted(stages.config)),
    ];
    write(dir, "ranking", stages, &stack)
}

pub fn write_review(dir: &Path, reviewed: Reviewed) -> Result<(), Error> {
    let stack = [
        (network_layers::depots(reviewed.stages).build(), plan_styles::depots()),
        (review_layers::traces(reviewed), review_styles::traces(reviewed.review).switched_off()),
        (review_layers::coverage(reviewed), review_styles::coverage(reviewed)),
    ];
    write(dir, "review", reviewed.stages, &stack)
}

fn write(dir: &Path, name: &str, stages: Stages, stack: &Stack) -> Result<(), Error> {
    let (credit, speech) = (super::text::credit(stages.config), &stages.config.speech);
    let (package, files) = rayon::join(
        || geopackage::write(&dir.join(format!("{name}.gpkg")), speech, stack, credit.unwrap_or_default()),
        || {
            stack.par_iter().try_for_each(|(layer, style)| {
                geojson::write(dir, layer, credit)?;
                qgis::write_style(dir, speech, layer, style)
            })
        },
    );
    package.and(files)?;
    qgis::write_project(dir, speech, name, stages.extent(), stack, credit.unwrap_or_default())
}
